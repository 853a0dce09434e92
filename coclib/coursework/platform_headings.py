"""What registries and learning platforms call their columns, and which of their rows are students.

Headings are compared without case, accents, spaces or punctuation.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from coclib._files.grid import Grid, text_of
from coclib._files.text import key

BLANK = {"", "na", "nd", "none", "null"}

Row = dict[int, str]  # the filled cells, by column


def _keys(headings: str) -> list[str]:
    return [key(heading) for heading in headings.split(",")]


# The first of these that a list fills in gives its IDs. An ID decides a student's numbers, so a
# heading that is added must come after "Username", or an old list could give other numbers.
NUMBERS = _keys(
    """Student ID, Student number, Student no, Matricola, Numero matricola, N matricola,
    Matriculation number, Registration number, ID number, SIS User ID, ID, Username,
    Codice identificativo, Numero di matricola, Matr, Matricola studente, ID studente, ID utente SIS,
    SIS ID, Student ID number, Student code, Roll number, Roll no, Candidate number, Org Defined ID,
    Matrikelnummer, Matrikelnr, ID-Nummer, Numéro d'identification, Numéro étudiant, Número de ID,
    Número de identificação, Nr albumu, Numer albumu, Numer ID, Studentnummer, Matricule, SID, UIN,
    PID, Student Nr, User ID"""
)
LOGINS = _keys(
    """SIS Login ID, Login ID, Login, NetID, Nome utente, Anmeldename, Benutzername,
    Nom d'utilisateur, Nombre de usuario"""
)
EMAIL = re.compile(r"(?!.*(?:sent|display))\w*(?:e?mail|correo|courriel|postaelettronica)\w*")
ADDRESS = re.compile(r"[^@\s]+@[^@\s]+\.\w+")
PARTICIPANT_HEADINGS = _keys("Identifier, Identificativo, Identifiant, Identificador, Kennung, ID")
PARTICIPANT = re.compile(
    r"(?:parti[ck]ip|partecip|teilnehm|deelnem|uczestni)\D*(\d+)", re.IGNORECASE
)

GIVEN_NAMES = _keys(
    "First name, Given name, Forename, Nome, Vorname, Prénom, Nombre, Imię, Voornaam, Name"
)
SURNAMES = _keys(
    """Last name, Surname, Family name, Cognome, Nachname, Nom de famille, Nom, Apellidos, Apellido,
    Apellido(s), Sobrenome, Nazwisko, Achternaam"""
)
FULL_NAMES = _keys(
    """Full name, Student name, Name, Student, Cognome e nome, Nome e cognome, Cognome nome, Nominativo,
    Studente, Nome completo, Vollständiger Name, Nom complet, Nombre completo, Estudiante, Étudiant,
    Imię i nazwisko, Nazwisko i imię, Display name"""
)
ROLES = _keys("Role, Roles, Ruolo, Ruoli, Rolle, Rôle, Rol")
STAFF = re.compile(r"teacher|instructor|docente|observer|designer|tutor|lehre|enseign|profes|^ta$")
NO_STUDENT = re.compile(
    r"(points( possible)?|punti( possibili)?|date|data|datum|fecha|punkte|puntos|due date|"
    r"(class|overall|group) average|average|media( della classe)?|count|sum|summe|gesamt|"
    r"(grand )?total[ei]?( \w+)*)\W*\d*",
    re.IGNORECASE,
)
TEST_USER = re.compile(
    r"_previewuser|^(student, test|test student|studente,? (di )?prova)$", re.IGNORECASE
)


def texts(grid: Grid, number: int) -> Row:
    """A row's filled cells as a spreadsheet shows them, by column."""
    return {
        column: grid.padded.get((number, column)) or text_of(cell)
        for column, cell in grid.rows[number].items()
    }


@dataclass(frozen=True)
class Columns:
    """Where a table says who each row is about. The best identifier is first."""

    headings: Row
    identifiers: list[int]
    names: list[int]
    role: int | None = None

    @classmethod
    def under(cls, headings: Row) -> "Columns":
        by_key = {key(text): column for column, text in reversed(headings.items())}

        def found(wanted: Iterable[str]) -> list[int]:
            return [by_key[heading] for heading in wanted if heading in by_key]

        short = {column: key(text) for column, text in headings.items() if len(text) < 30}
        emails = [column for column, text in short.items() if EMAIL.fullmatch(text)]
        identifiers = found(NUMBERS) + emails + found(LOGINS) + found(PARTICIPANT_HEADINGS)
        given, surname = found(GIVEN_NAMES)[:1], found(SURNAMES)[:1]
        if not surname and "vorname" in by_key:
            surname = found(["name"])
        names = given + surname if given and surname else found(FULL_NAMES)[:1] or given or surname
        return cls(
            headings, list(dict.fromkeys(identifiers)), names, next(iter(found(ROLES)), None)
        )

    def name(self, row: Row) -> str:
        return " ".join(" ".join(row.get(column, "") for column in self.names).split())

    def identities(self, row: Row) -> Row:
        """Moodle's participant number comes last, whatever its heading: each assignment has its own."""
        filled = [column for column in self.identifiers if key(row.get(column, "")) not in BLANK]
        return {
            c: row[c] for c in sorted(filled, key=lambda c: bool(PARTICIPANT.fullmatch(row[c])))
        }

    def participant(self, row: Row) -> str:
        matches = map(PARTICIPANT.fullmatch, self.identities(row).values())
        return next((match[1] for match in matches if match), "")

    def why_no_student(self, row: Row) -> str:
        """Empty for a row that is, or may be, a student's."""
        identities, name = self.identities(row), self.name(row)
        if any(TEST_USER.search(text) for text in (name, *identities.values())):
            return "a test user"
        role = row.get(self.role or 0, "").lower()
        if STAFF.search(role) and not re.search("stud|étud", role):
            return "not a student"
        if identities:
            is_total = any(NO_STUDENT.fullmatch(text) for text in identities.values())
            has_name = any(map(str.isalpha, name)) and not NO_STUDENT.fullmatch(name)
            is_count = NO_STUDENT.fullmatch(name) and all(map(_is_count, identities.values()))
            return "a total" if (is_total and not has_name) or is_count else ""
        first = row.get(min(self.names, default=0), "")
        if not name or NO_STUDENT.fullmatch(first) or NO_STUDENT.fullmatch(name):
            return "not a student"
        return ""


def _is_count(text: str) -> bool:
    return text.isdigit() and len(text) <= 4
