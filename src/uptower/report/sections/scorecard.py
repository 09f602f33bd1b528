"""Whether the forecasts beat plain rules here."""

from uptower.report.blocks import Columns, Fold, Section, Table, counted, number, whole, words
from uptower.versions import Version

_COLUMNS: Columns = {
    "question": str,
    "method": words,
    "score": lambda score: number(score, 3),
    "baseline": words,
    "baseline_score": lambda score: number(score, 3),
    "cases": whole,
    "verdict": words,
}


def scorecard_section(version: Version) -> Section | None:
    if "scorecard" not in version.tables or (scores := version.table("scorecard")).empty:
        return None
    is_judged = scores["verdict"] != "too_few_cases"
    judged, counts = scores[is_judged], scores["verdict"].value_counts()
    finding = "This farm's past has too few cases to tell whether any forecast beats a plain rule."
    if len(judged):
        finding = (
            f"On this farm's own past, the forecasts beat a plain rule in {counts.get('better', 0)} of "
            f"{counted(len(judged), 'comparison')}, and are worse in {counts.get('worse', 0)}."
        )
    unproven = scores[~is_judged].drop_duplicates(["question", "method"])
    return Section(
        "scorecard",
        "How the forecasts have done",
        finding,
        [
            *(Table(f"By the {measure}", rows, _COLUMNS) for measure, rows in judged.groupby("measure", sort=False)),
            Fold(
                f"Too few cases to tell ({len(unproven)})",
                [Table("A verdict needs five", unproven, {"question": str, "method": words, "cases": whole})],
            )
            if len(unproven)
            else None,
        ],
    )
