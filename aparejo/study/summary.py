"""The terminal's summary of a finished study."""

from collections import Counter, defaultdict

from aparejo.study.case_results import NOT_RUN, scope_of
from aparejo.study.runner import StudyResult
from engine.calc.wording import SCOPE_LABELS
from engine.messages import Message
from engine.text import Text, _

_MAX_NUMBERS = 12


def summary(result: StudyResult) -> Text:
    """How many cases have each verdict, and the scope of those verdicts."""
    counts = Counter(figures["verdict"] for figures in result.figures)
    text = _(
        "Cases: {passed} pass, {failed} fail, {pending} incomplete, {stopped} not run.",
        passed=counts["pass"],
        failed=counts["fail"],
        pending=counts["incomplete"],
        stopped=counts[NOT_RUN],
    )
    if scopes := dict.fromkeys(filter(None, map(scope_of, result.figures))):
        text = _("{counts} Scope: {scopes}.", counts=text, scopes=tuple(SCOPE_LABELS[scope] for scope in scopes))
    return _("{counts} Kept from an earlier run: {resumed}.", counts=text, resumed=result.resumed)


def not_run_messages(result: StudyResult, lang: str) -> list[Message]:
    """One message for each cause that kept cases from running."""
    by_cause = defaultdict(list)
    for number, figures in enumerate(result.figures, 1):
        if figures["verdict"] == NOT_RUN:
            by_cause[figures["remark"][lang]].append(number)
    messages = []
    for cause, numbers in by_cause.items():
        listed = (*numbers[:_MAX_NUMBERS], *["…"] * (len(numbers) > _MAX_NUMBERS))
        one = _("Case {number}: {cause}", number=numbers[0], cause=cause)
        several = _("Cases {numbers}: {cause}", numbers=listed, cause=cause)
        messages.append(Message("error", NOT_RUN, several if len(numbers) > 1 else one))
    return messages
