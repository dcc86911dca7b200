"""The English names of the columns in lists of assets, of preventive maintenance and of parts."""

from wrenchtime.importing.contents import is_amount, is_code, is_date, is_period, is_words
from wrenchtime.importing.headings import Fields, Name
from wrenchtime.importing.orders.headings import ASSET, NUMBER, ORDER_FIELDS

_ANY_ID = Name("id | code | ref | reference | number | numero | ident | external id")
_PM = "(pm | ppm | routine | schedule | plan | maintenance (plan | schedule) | preventive maintenance)"
_PART = "(part | item | spare (part)? | material | stock | article | product)"

ASSET_FIELDS = Fields(
    {
        "parent": [
            Name(rf"(parent | superior) {ASSET}? ({NUMBER} | tag)?"),
            Name(rf"parent {ASSET}? name | part of | belongs to | sub asset of"),
        ],
        "id": [Name(rf"{ASSET} ({NUMBER} | tag) {NUMBER}? | tag {NUMBER}?"), _ANY_ID, Name(ASSET, is_code)],
        "name": [Name(rf"{ASSET}? name"), Name(rf"{ASSET}? (description | desc) | {ASSET}")],
        "location": [*ORDER_FIELDS.names["location"], Name("area | room | site")],
        "criticality": [Name(rf"{ASSET}? criticality (rating | level | class)? | abc (indicator)?")],
        "weight": [Name("penalty", is_amount)],
        "status": [Name(rf"({ASSET} | operational)? status")],
        "make": [Name("manufacturer | make | brand | oem | mfr | mfg")],
        "model": [Name(rf"model ({NUMBER} | name)?")],
        "serial": [Name(rf"serial {NUMBER}? | sn")],
        "installed": [
            Name("(install(ed | ation)? | purchased? | commission(ed | ing)? | acquisition) (date | on | year)")
        ],
    },
    {},
)

_OF_A_TASK = ("duration", "unit", "asset", "location", "area", "skill", "level", "crew", "priority")

ROUTINE_FIELDS = Fields(
    {
        "id": [Name(rf"({_PM} | task) {NUMBER}"), _ANY_ID, Name(_PM, is_code)],
        "every_unit": [
            Name("(frequency | freq | interval | recurrence | cycle | period) (units? | uom | type)"),
            Name("units? | uom | period", is_period),
        ],
        "every": [
            Name(
                rf"({_PM} | maintenance | service | inspection | task)?"
                " (frequency | freq | recurrence | interval | periodicity | every | repeats? (every)?)"
                " ((in)? (days | weeks | months | years))?"
            ),
            Name("cycle | period | how often"),
        ],
        "next": [
            Name(
                rf"(estimated)? next (due | scheduled | planned)? ({_PM} | service | maintenance)? (due)? (date | on)?"
            ),
            Name("(first | start | due) (due)? (date)? | scheduled date", is_date),
        ],
        "last": [
            Name(
                "(date)? last (done | completed? | completion | performed | serviced? | pm | maintenance) (date | on)?"
            )
        ],
        "title": [
            Name(rf"{_PM} (name | title | description | task) | maintenance (task | activity)"),
            *ORDER_FIELDS.names["title"],
        ],
        "notes": ORDER_FIELDS.names["notes"],
        **{field: ORDER_FIELDS.names[field] for field in _OF_A_TASK},
        "status": [Name(rf"{_PM}? status | (is)? (active | enabled)")],
    },
    {**ORDER_FIELDS.contents, "next": is_date, "last": is_date, "title": is_words},
)

PART_FIELDS = Fields(
    {
        "stock": [
            Name(
                "(qty | quantity | units | stock)? (on hand | in stock | available) (qty | quantity)? | qoh | soh"
                " | (current)? (stock | balance) (level | qty | quantity | count)?"
            ),
            Name("(current | total)? (qty | quantity)", is_amount),
        ],
        "id": [Name(rf"{_PART} {NUMBER} | sku | pn"), _ANY_ID, Name(_PART, is_code)],
        "name": [Name(rf"{_PART}? name"), Name(rf"{_PART}? (description | desc) | {_PART}")],
        "on_order": [Name("(qty | quantity)? (on order | ordered | incoming) (qty | quantity)?")],
        "delivery": [
            Name("(expected | next)? (delivery | arrival) (date)? | expected (date | on)? | eta | due (date)?", is_date)
        ],
        "minimum": [Name("(min | minimum | reorder | safety) (qty | quantity | stock | level | point)? (level)?")],
    },
    {"stock": is_amount, "on_order": is_amount, "delivery": is_date},
)
