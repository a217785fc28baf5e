"""The roles that a column of failure records can have, and the headings usual for each."""

from neutrolab.files.columns import LABEL, Role
from neutrolab.files.units import LIFE_WORDS

LIFE = rf"({LIFE_WORDS}|times?|ages?|li(fe|ves))"
FAILURES = r"(fail(s|ed|ures?)?|deaths)"
#: A count of these is of units that leave at that time. One of survivors may be of all still there.
WITHDRAWN = r"((right ?)?censor(ed|ing)|suspen(ded|sions?)|withdrawn|run ?outs)"
SURVIVORS = rf"({WITHDRAWN}|survivors)"
NUMBER_OF = r"(number|num|no|n|qty|quantity|count)( of)?"
STARTS = r"(t|time )?start( time)?|begin"
STOPS = r"(t|time )?stop( time)?|end( time)?|exit( age| time)?"
VAGUE = r"age|survival|tenure|distance|usage"
INSPECTED = rf"((time|age) (of |at )?)?last inspect(ed|ion)( (at|{LIFE}))?"
#: Headings of a list of the times, or the dates, of failures and of survivors.
FAILURE_TIMES, SURVIVOR_TIMES = (
    rf"{units}( (at|on|date|{LIFE}))?|({LIFE}|date)( to| of| at)? {units}"
    for units in (FAILURES, SURVIVORS)
)
LAST_SEEN = r"last (seen|observed|checked)( .*)?|as of( date)?|end of (observation|study)"
PERIODS = rf"(.* )?({LIFE}|period|interval|year|quarter|date)( .*)?"
_END = rf"( ?({LIFE}|bound|limit|end|endpoint|censor))*"

ROLES = {
    "time": Role(
        r"times?|lifetimes?|failure times?|time to failure",
        rf"t|x|ttf|durations?|(event|survival|surv|fu|state end) ?times?|{STOPS}",
        rf"(.* )?({LIFE_WORDS}|times?|durations?|li(fe|ves|fetimes?|fespan))( .*)?",
        VAGUE,
    ),
    "lower": Role(
        r"lower( bound| time)?",
        rf"({LIFE} )?(lower|left){_END}|l|xl|{LIFE} l|start|from",
        INSPECTED,
    ),
    "upper": Role(
        r"upper( bound| time)?", rf"({LIFE} )?(upper|right){_END}|r|u|xr|{LIFE} [ur]|end|to"
    ),
    "status": Role(
        r"status",
        r"(.* )?(status|state|f or s|f/s)( .*)?|fustat|cens(or|oring)?( .*)?|delta|c"
        r"|(event|failure) (type|code|indicator|flag)|outcome|condition|result",
    ),
    "failed": Role(
        r"failed|failure|event|observed",
        r"e|event observed|is failed|is failure|fail|dead|death|died",
        FAILURE_TIMES,
    ),
    "censored": Role(
        r"censored|censor|is censored|right censored|suspended",
        SURVIVOR_TIMES,
        LAST_SEEN,
        "end date",
    ),
    "count": Role(
        r"counts?|quantity|qty|frequency|freq|number of units",
        rf"n|number in (state|group)|weights|units|{NUMBER_OF} (events|items|{FAILURES})",
    ),
    "censored_count": Role("", rf"{NUMBER_OF} {SURVIVORS}"),
    "entry": Role(
        "",
        rf"({LIFE} ?(at |of )?)?entry( {LIFE})?|tl|left trunc(ation|ated)?( {LIFE})?",
        STARTS,
    ),
    "installed": Role(
        "",
        r"(date )?(of )?(install(ed|ation)?|commission(ed|ing)|in ?service|start(ed)?)"
        r"( (date|on|at))?",
    ),
    "unit": Role("", r"(.* )?units?( of .*)?|uom"),
    "id": Role("", LABEL),
}
#: The roles that can tell failures from survivors.
FLAGS = ("censored", "failed", "status")


def enough(roles: set[str]) -> bool:
    """Whether headings with these roles make a header."""
    pairs = ({"lower", "upper"}, {"failed", "censored"}, {"installed", "failed"})
    return "time" in roles or any(pair <= roles for pair in pairs)
