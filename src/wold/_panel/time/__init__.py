"""Time stamps: reading them, finding their step and calendar, and placing rows on that grid."""
