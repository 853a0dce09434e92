"""Which lines are the titles of statements. Stricter than for a sheet, as prose names them too."""

import re

from coclib.accounts.reading.sources.pdf.lines import Line, closed_up
from coclib.accounts.reading.vocabulary.titles import Section

LONGEST = 26  # words in a title with its dates and scale
# A title fills its line but for a number, words such as "Consolidated", and a date or a scale.
BEFORE = (
    r"(?:(?:[\d.]{1,7}|[a-z]|[ivx]+)[.)]? (?:- )?)?(?:(?:consolidated|condensed|combined|group"
    r"|parent|company|separate|standalone|comparative|unaudited|audited|interim|abridged"
    r"|abbreviated|and|tableau ?:|prospetto d\w+)(?:'s)? |konzern-? ?)*"
)
AFTER = (
    r"(?: ?[-:(,/|].*| (?:consolid|abbrevia|abrevia|micro|ordinari|attiv|passiv|acti[fv]|passif"
    r"|s[ey]|civil|individu|a[lstu]\b|for\b|zum|vom|f[uü]r|d[aeu]l?\b|[aey]\b|in\b|en\b|and\b|of\b"
    r"|und\b|et\b|por|clasif|cont|compl|integr|normal|\d).*)?"
)
KINDS = {
    Section.BALANCE: "Balance sheet",
    Section.INCOME: "Income statement",
    Section.CASH_FLOW: "Cash flow statement",
}
TITLES = {
    Section.BALANCE: r"balance sheets?|statements? of (?:consolidated )?financial (?:position"
    r"|condition)"
    r"|stato patrimoniale|situazione patrimoniale(?: ?[-e] ?finanziaria)?|(?:handels)?bilanz|bilan"
    r"|[ée]tat de (?:la )?situation financière|balances?(?: general| de situaci[oó]n"
    r"|(?= al? (?:\d|cierre)| cons| abrev|$))"
    r"|estados? (?:\w+ )?de situaci[oó]n financiera|(?:attivo|aktiva|actif|activo)(?=$| \d)",
    Section.INCOME: r"(?:comprehensive )?income statements?|profit (?:and|&) loss(?: account"
    r"| statement)?"
    r"|statements? of (?:consolidated |total )?(?:comprehensive )?(?:operations|income|earnings"
    r"|loss|profit (?:or|and) loss)"
    r"|income and expenditure account|conto economico|gewinn- ?und[- ]+verlustrechnung"
    r"|gesamtergebnisrechnung|erfolgsrechnung|guv|(?<=a\) )valore della produzione$"
    r"|prospetto dell.utile"
    r"|comptes? de (?:r[ée]sultats?|produits et (?:de )?charges)|[ée]tat du r[ée]sultat(?: net"
    r"| global)?"
    r"|cuentas? de (?:p[ée]rdidas y ganancias|resultados)"
    r"|estados? (?:\w+ )?del? resultados?(?: por \w+)?",
    Section.CASH_FLOW: r"cash ?flows? statements?|statements? of (?:consolidated )?cash ?flows?"
    r"|rendiconto finanziario|kapitalflussrechnung|(?:tableau|[ée]tat) des? flux de tr[ée]sorerie"
    r"|estados? (?:\w+ )?de flujos? de efectivo",
    Section.NOTES: r"notes? (?:to|on|forming) .*|nota integrativa.*|note (?:esplicative"
    r"|illustrative).*|anhang|annexe"
    r"|memoria|notas a .*|statements? of (?:changes|(?:\w+holders\S* )?equity).*"
    r"|estados? de cambios.*"
    r"|(?:prospetto delle )?variazioni d\w+ patrimonio.*|eigenkapital(?:spiegel|veränderung).*"
    r"|(?:tableau de )?variations? des capitaux.*|anlage\w*spiegel",
}
NOTES_COLUMN = re.compile(r"(?i)anhang|annexe")
PATTERNS = {kind: re.compile(f"{BEFORE}(?:{words}){AFTER}") for kind, words in TITLES.items()}
STARTS = re.compile(rf"{BEFORE}(?:{'|'.join(TITLES[kind] for kind in KINDS)})(?![^\W\d])")


def kind_of(text: str) -> Section | None:
    """The kind of statement of which a line is the title."""
    words = text.casefold().split()
    if len(words) > LONGEST or text[:1].islower() or re.search(r"[a-z]{4}[.,;]$", text.strip()):
        return None
    title = " ".join(words)
    return next((kind for kind in PATTERNS if PATTERNS[kind].fullmatch(title)), None)


def kind_of_line(line: Line) -> Section | None:
    """A title may share its line with the headings of the columns, or follow a margin's text."""
    if line.figures or len(line.phrases) > 1 and NOTES_COLUMN.match(line.text):
        return None
    last = kind_of(line.phrases[-1].text)
    is_title = last in KINDS and not line.is_running
    return last if is_title else kind_of(line.text) or kind_of(line.phrases[0].text)


def may_have_title(page: str) -> bool:
    """A quick look at a page's text, in which a title may have run into what stands beside it."""
    lines = (" ".join(closed_up(line).casefold().split()) for line in page.splitlines())
    return any(map(STARTS.match, lines))
