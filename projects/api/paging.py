"""Every list is paged in the same way."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import Any

from django.db.models import QuerySet
from pydantic import BaseModel, Field, create_model
from rest_framework.request import Request
from rest_framework.utils.urls import replace_query_param

from calculations.design.fields import Model


class Paging(Model):
    limit: int = Field(100, ge=1, le=1000)
    offset: int = Field(0, ge=0, lt=2**31)


@cache
def list_of(item: Any) -> type[BaseModel]:
    link = (str | None, Field(description="The address of that page"))
    fields: dict[str, Any] = {"count": int, "next": link, "previous": link, "results": list[item]}
    return create_model(f"{item.__name__}List", __doc__="One page. `count` is that of all pages.", **fields)


def page(
    request: Request, paging: Paging, rows: QuerySet[Any, Any] | Sequence[Any], shown: Callable[[Any], Any] = dict
) -> dict[str, Any]:
    def link(offset: int) -> str:
        return replace_query_param(request.build_absolute_uri(), "offset", offset)

    count, end = rows.count() if isinstance(rows, QuerySet) else len(rows), paging.offset + paging.limit
    return {
        "count": count,
        "next": link(end) if end < count else None,
        "previous": link(max(paging.offset - paging.limit, 0)) if paging.offset else None,
        "results": [shown(row) for row in rows[paging.offset : end]],
    }
