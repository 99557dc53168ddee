"""What results share: indexing, frames and text."""
