"""What `static/search.js` searches. It is a script, so that it also loads from a disk."""

import json
import re
from pathlib import Path

import snowballstemmer

from tools.book.glossary import PAGE, Term
from tools.book.sections import Section

WEIGHTS = {"lectures": 1.0, "casebook": 0.8, "docs": 0.6, "reference": 0.6}
BACKGROUND = ["development", "speed", "web-book", "writing", "errata", "bibliography"]
SELDOM_WANTED = 0.5


def write_index(sections: list[Section], terms: list[Term], path: Path) -> None:
    index = {
        "sections": [
            _place(section)
            | {"text": section.text, "bold": section.bold, "weight": _weight(section)}
            for section in sections
            if section.page != PAGE and section.text
        ],
        "terms": [
            {
                "title": term.title,
                "address": f"{PAGE}#{term.anchor}",
                "names": term.names,
                "otherNames": term.plain_names + term.italian,
                "meaning": term.meaning,
                "taughtIn": [_place(section) for section in term.taught_in],
            }
            for term in terms
        ],
    }
    words = sorted(set(re.findall("[a-z]+", json.dumps(index, ensure_ascii=False).lower())))
    stems = snowballstemmer.stemmer("english").stemWords(words)
    changed = [(word, stem) for word, stem in zip(words, stems) if word != stem]
    data = json.dumps(index | {"stems": changed}, ensure_ascii=False, separators=(",", ":"))
    path.write_text(f"window.coclibSearchIndex = {data};\n", "utf-8")


def _place(section: Section) -> dict[str, object]:
    return {"address": section.address, "title": section.title, "heading": section.heading}


def _weight(section: Section) -> float:
    page = Path(section.page)
    if section.is_recap or page.stem in BACKGROUND:
        return SELDOM_WANTED
    return WEIGHTS.get(page.parent.name, WEIGHTS["docs"])
