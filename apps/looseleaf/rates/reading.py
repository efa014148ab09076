"""Reading a sheet's rates."""

from apps.looseleaf.changes.amounts import Amounts
from apps.looseleaf.changes.quantities import Kind
from apps.looseleaf.edition import Edition
from apps.looseleaf.rates.rate import Rate, RateKind
from apps.looseleaf.sheets import Sheet


def read_rates(edition: Edition, sheet: Sheet) -> list[Rate]:
    amounts, rates = Amounts(sheet.body), []
    for line, text in enumerate(sheet.body.texts):
        for each in amounts.on(line):
            if each.kind in (Kind.MONEY, Kind.PERCENT):
                start = (
                    sheet.body.spans[line].start + sum(len(c) + 1 for c in text.split("\t")[: each.cell]) + each.start
                )
                kind = RateKind.MONEY if each.kind is Kind.MONEY else RateKind.PERCENT
                section, end = str(edition.outline.at(sheet, line)), start + len(each.printed)
                unit = each.per and f"per {each.per}"
                rates.append(
                    Rate(line, start, end, section, "", each.label, "", each.printed, f"{each.value:f}", kind, unit)
                )
    return rates
