"""The id columns of a long frame, remembered so that results can be joined back to it.

A type is described in plain values, which a saved fit can hold and which need no frame library.
"""

import re
from collections.abc import Callable, Hashable, Mapping
from contextlib import suppress
from importlib import import_module
from typing import Any, NamedTuple
from uuid import UUID

_ARROW_UUID = "extension<arrow.uuid>"
_ARROW_STAMP = re.compile(r"timestamp\[(\w+), tz=(.+)\]")
_ARROW_DICTIONARY = re.compile(r"dictionary<values=(.+), indices=(\w+), ordered=([01])>")
_ARROW_SIZED = re.compile(r"(decimal\d+|fixed_size_binary)[(\[]([\d, ]+)[)\]]")
_POLARS_PARAMETERS = ("time_unit", "time_zone", "precision", "scale")


class IdColumn(NamedTuple):
    """The label and the type of an id column."""

    label: Hashable
    dtype: str  # as its library names it
    parameters: tuple[Hashable, ...] = ()  # the categories, or the arguments of a polars type


def describe(column: Any) -> IdColumn:
    """Describe a narwhals column."""
    native = column.to_native()
    if column.implementation.is_pyarrow():
        return IdColumn(column.name, str(native.type))
    dtype = native.dtype
    if column.implementation.is_polars():
        name = dtype.base_type().__name__
        if name == "Enum":
            return IdColumn(column.name, name, tuple(dtype.categories.to_list()))
        if name == "Categorical" and (own := getattr(dtype, "categories", None)) is not None:
            return IdColumn(column.name, name, (own.name(), own.namespace(), str(own.physical())))
        parameters = tuple(getattr(dtype, key) for key in _POLARS_PARAMETERS if hasattr(dtype, key))
        return IdColumn(column.name, name, parameters)
    if dtype.name == "category":
        name = "ordered category" if dtype.ordered else "category"
        return IdColumn(column.name, name, tuple(dtype.categories.tolist()))
    if hasattr(dtype, "pyarrow_dtype"):
        return IdColumn(column.name, f"arrow {dtype.pyarrow_dtype}")
    is_string = dtype.name == "string"
    return IdColumn(column.name, f"string[{dtype.storage}]" if is_string else str(dtype))


def with_id_columns(
    columns: Mapping[str, Any], ids: tuple[IdColumn, ...], library: str, *, typed: bool
) -> dict[str, Any]:
    """Replace the column "series" by the id columns, which have their own types if `typed`."""
    replaced, labels = {}, _result_labels(ids, columns)
    if library != "pandas":
        labels = list(map(str, labels))
    for key, column in columns.items():
        if key != "series":
            replaced[key] = column
            continue
        for level, (label, one) in enumerate(zip(labels, ids, strict=True)):
            values = list(column) if len(ids) == 1 else [name[level] for name in column]
            replaced[label] = values
            # A type that cannot be made again, as in another version of its library, is inferred.
            with suppress(Exception):
                if typed:
                    replaced[label] = _MAKERS[library](import_module(library), values, one)
                elif library == "pyarrow" and isinstance(values[0], UUID):
                    # Older versions of pyarrow cannot infer this type.
                    replaced[label] = _arrow_array(import_module(library), values, _ARROW_UUID)
    return replaced


def _result_labels(ids: tuple[IdColumn, ...], taken: Any) -> list[Any]:
    """Return the labels of the id columns in a result that has the columns `taken`."""
    if len(ids) == 1:
        return ["series"]
    clashes = set(taken) - {"series"}
    return [f"id_{one.label}" if one.label in clashes else one.label for one in ids]


def _pandas_column(pandas: Any, values: list[Any], column: IdColumn) -> Any:
    if column.dtype.startswith("arrow "):
        array = _arrow_array(import_module("pyarrow"), values, column.dtype.removeprefix("arrow "))
        return pandas.Series(pandas.arrays.ArrowExtensionArray(array))
    dtype: Any = column.dtype
    if dtype.endswith("category"):
        dtype = pandas.CategoricalDtype(list(column.parameters), ordered=dtype != "category")
    return pandas.Series(values, dtype=dtype)


def _polars_column(polars: Any, values: list[Any], column: IdColumn) -> Any:
    kind = getattr(polars.datatypes, column.dtype)
    if not issubclass(kind, polars.DataType):
        raise TypeError(column.dtype)
    parameters: Any = column.parameters
    if kind is polars.Enum:
        parameters = [list(parameters)]
    elif kind is polars.Categorical and parameters:
        parameters = [polars.Categories(*parameters[:2], getattr(polars, parameters[2]))]
    return polars.Series(values, dtype=kind(*parameters))


def _arrow_column(arrow: Any, values: list[Any], column: IdColumn) -> Any:
    return arrow.chunked_array([_arrow_array(arrow, values, column.dtype)])


def _arrow_array(arrow: Any, values: list[Any], dtype: str) -> Any:
    if match := _ARROW_DICTIONARY.fullmatch(dtype):
        plain = _arrow_array(arrow, values, match[1])
        kind = arrow.dictionary(arrow.type_for_alias(match[2]), plain.type, match[3] == "1")
        return plain.dictionary_encode().cast(kind)
    if dtype == _ARROW_UUID:
        return arrow.array([value.bytes for value in values], arrow.binary(16)).cast(arrow.uuid())
    if match := _ARROW_STAMP.fullmatch(dtype):
        return arrow.array(values, arrow.timestamp(*match.groups()))
    if match := _ARROW_SIZED.fullmatch(dtype):
        make = getattr(arrow, match[1].removeprefix("fixed_size_"))
        return arrow.array(values, make(*map(int, match[2].split(","))))
    return arrow.array(values, arrow.type_for_alias(dtype))


_MAKERS: dict[str, Callable[[Any, list[Any], IdColumn], Any]] = {
    "pandas": _pandas_column,
    "polars": _polars_column,
    "pyarrow": _arrow_column,
}
