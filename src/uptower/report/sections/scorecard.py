"""Whether the forecasts beat plain rules here."""

from uptower.report.blocks import Columns, Fold, Section, Table, counted, method_words, number, whole, words
from uptower.versions import Version

_COLUMNS: Columns = {
    "question": str,
    "method": method_words,
    "score": lambda score: number(score, 3),
    "baseline": method_words,
    "baseline_score": lambda score: number(score, 3),
    "cases": whole,
    "verdict": words,
}


def scorecard_finding(version: Version) -> str | None:
    if "scorecard" not in version.tables or (verdicts := version.table("scorecard")["verdict"]).empty:
        return None
    if not (judged := (verdicts != "too_few_cases").sum()):
        return "This farm's past has too few cases to tell whether any forecast beats a plain rule."
    return (
        f"On this farm's own past, the forecasts beat a plain rule in {(verdicts == 'better').sum()} of "
        f"{counted(judged, 'comparison')}, and are worse in {(verdicts == 'worse').sum()}."
    )


def scorecard_section(version: Version) -> Section | None:
    if not (finding := scorecard_finding(version)):
        return None
    scores = version.table("scorecard")
    is_judged = scores["verdict"] != "too_few_cases"
    judged = scores[is_judged]
    unproven = scores[~is_judged].drop_duplicates(["question", "method"])
    return Section(
        "scorecard",
        "How the forecasts have done",
        finding,
        [
            *(Table(f"By the {measure}", rows, _COLUMNS) for measure, rows in judged.groupby("measure", sort=False)),
            Fold(
                f"Too few cases to tell ({len(unproven)})",
                [Table("A verdict needs five", unproven, {"question": str, "method": method_words, "cases": whole})],
            )
            if len(unproven)
            else None,
        ],
    )
