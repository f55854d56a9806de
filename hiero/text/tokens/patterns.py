"""The regular expressions that find each kind of token.

Their repeats are possessive or bounded, which keeps scanning linear in the length of the text.
"""

STAND_IN = "\ufffc"
"""The character that replaces each stretch of markup that was found before the scan."""

# Scripts that are written without spaces between words.
_UNSPACED = r"\p{Han}\p{Hiragana}\p{Katakana}ーｰﾞﾟ\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}"
UNSPACED = rf"(?:[[{_UNSPACED}]--\p{{P}}]\p{{M}}*+)++"
ALNUM = rf"[[\p{{L}}\p{{N}}]--[{_UNSPACED}]]"
_RUN = rf"{ALNUM}[{ALNUM}\p{{M}}\u200c\u200d]*+"
_END = rf"(?![{ALNUM}\p{{M}}_])"
_START = rf"""(?<![{ALNUM}\p{{Pe}}%./\-]|[\w}}]["'`«»“”‘’]|\w,(?=[/.]))"""
_LINE_START = r"(?<=(?:\A|[\r\n])[ \t>]{0,40})"
# regex's own \X takes quadratic time over a run of flags.
CHARACTER = r"\p{RI}{2}|\S(?:[\p{M}\p{Emoji_Modifier}\U000e0020-\U000e007f]|\u200d\S?)*+"
"""One character as a reader sees it, with its combining marks and emoji modifiers."""
DIRECTION_MARKS = "\u200e\u200f\u061c"

SIMPLE_WORD = r"[A-Za-z][a-z\u00df-\u00f6\u00f8-\u00ff]*+(?=[,;.:]?(?:[ \n]|\Z))"
"""A plain Latin word before a space or the end, which no other pattern could extend."""
WORD = rf"{_RUN}(?:(?:['·]|-(?=\p{{L}}++{_END})){_RUN})*+"
INITIALS = r"\p{L}{1,2}(?:\.\p{L}{1,2}){1,8}(?=\.(?!\w))"
ORDINAL = rf"\d++(?:st|nd|rd|th|er|re|ème|e|º|ª){_END}"
CLITIC = rf"(?<=[{ALNUM}}}\ufffc])'\p{{Ll}}{{1,6}}+{_END}"
"""An ending such as the `'s` of `%s's`."""
ELIDED = r"(?i:[cdjlmnst]|\p{L}{0,6}(?:qu|ll)|un)'(?=[%{$\ufffc«“\d])"
"""A French or Italian elided word before an atom or a quotation, such as the `d'` of `d'%s`."""
_NO_CLOSING_UNDERSCORE = (
    r"(?!(?:[^_\n]|\n(?!\s)|(?<=[^\W_])_(?=[^\W_])){0,500}+(?<=\S)_++(?![^\W_]))"
)
ACCELERATED = (
    rf"(?:\p{{L}}{{1,30}}+[&_](?:(?<=&)amp;)?+|&(?:amp;)?+|_{_NO_CLOSING_UNDERSCORE})"
    rf"[\p{{L}}&&{ALNUM}]++(?:[-']\p{{L}}++){{0,5}}+(?![\w&;(]|[./=:\-]\w)"
)
"""A word that may hold a keyboard accelerator, such as `&File` or `F_ormat`."""
ACCELERATOR_SUFFIX = r"\((?:&amp;|[&_])[A-Za-z0-9]\)"
"""An accelerator in brackets after its label, as Chinese and Japanese write it."""

_URL_CHARACTER = (
    rf"""(?:[^\s<>"“”„‘’«»‹›()\[\]`|—–…\ufffc\p{{Cf}}\p{{So}}{_UNSPACED}\u3000-\u303f\uff01-\uff20]"""
    rf"|(?<=[/=])[{_UNSPACED}]{{1,60}}+(?=[ \n/&)]|\.(?!\w)|\Z))"
)
_URL_REST = (
    rf"(?:{_URL_CHARACTER}|\([^\s()<>\ufffc]{{0,200}}+\)|\[[\w:.\-]{{0,200}}+\](?!\())+"
    r"(?<![.,;:!?'*_~])"
)
_EMAIL = rf"{ALNUM}[{ALNUM}._%+'\-]{{0,63}}+@{_RUN}(?:[\-.]{_RUN})++"
_HOST = r"(?:[a-z0-9][a-z0-9\-]{0,62}+\.){1,8}+[a-z]{2,12}+(?::\d{1,5})?(?=/|\?\w)"
ADDRESS = (
    r"<(?:[a-z][a-z0-9+]{1,15}:|[\w.+\-]{1,64}@)[^\s<>\ufffc]{1,2000}+>"
    rf"|(?:[A-Za-z][A-Za-z0-9+]{{1,15}}+://|www\.|mailto:|\w{{1,30}}+@[\w.\-]{{1,60}}+:|{_HOST})"
    rf"{_URL_REST}|{_EMAIL}"
)
"""A URL or an e-mail address."""

ESCAPE = r"\\[nrt](?![a-z0-9_])"
_PART = rf"[{ALNUM}\p{{M}}]++"
# A hyphen before a capitalised word makes a compound, as in German.
_HYPHEN = r"-(?!\p{Lu}\p{Ll})"
_JOINER = rf"(?!{ESCAPE})(?:[./\\=@+]|{_HYPHEN}|_++|::|->|[/\\]\.{{1,2}}/?|[/\\]_++)"
_JOINED = rf"{_PART}(?:{_JOINER}{_PART})*+"
_CALL = r"(?:\((?:\d\w?)?\)|\[\d?\])?"
_FOLDER = (
    r"(?:app|application|assets|bin|build|config|debian|dev|dist|docs?|etc|feature|image|include"
    r"|lib|origin|refs|sbin|scripts|share|src|tests?|text|tmp|upstream|usr|var)"
)
PATH = (
    rf"(?:{_START}(?<!\ufffc(?=/\p{{L}}++{_END}(?![/.]\w)))(?:~\w{{0,30}}|\.\.?)?/(?:\.\.?/)*+[._]{{0,2}}"
    rf"|{_FOLDER}/|[A-Za-z]:[\\/]|\\{{1,2}}|{_START}(?:\*?\.|[@#])){_JOINED}(?:/(?:\*(?:\.\w+)?)?|\\(?!\S))?"
)
_SIGN = (
    r"_++[^\W_]|[.=@]\w|\\(?![nrt](?![a-z0-9_]))\w|::\w|->\w|[a-z][A-Z]|\p{L}-?\d"
    r"|/[\w\-]{1,60}+/|/\.|\((?:\d\w?)?\)|/(?!\S)"
)
"""Characters that set an identifier apart from a word."""
IDENTIFIER = (
    rf"(?:__(?=[a-z]++__{_END})|_{{1,2}}+{_NO_CLOSING_UNDERSCORE}"
    rf"|(?=(?:{ALNUM}|/|{_HYPHEN}){{0,60}}?(?:{_SIGN})))"
    rf"{_JOINED}(?:(?<=__[a-z]{{1,30}})__)?(?:/(?!\w))?{_CALL}"
    rf"|[A-Z](?:\+\+|#){_END}"
)
_VALUE = (
    r"""(?:[^\s,;()\[\]'"“”‘’«»`\ufffc\p{Po}]|[/\\%@#&*]|[.,:](?=[\w%/])|\[[^\s\[\]]{1,60}+\])"""
)
OPTION = (
    rf"{_START}(?:--(?:\[no-\])?[A-Za-z0-9]|-(?![A-VYZ][a-z]{{2}})[A-Za-z]|-[?#@](?!\S))"
    rf"(?:[\-_.+]?[A-Za-z0-9])*+(?!{ALNUM})(?:={_VALUE}*+|\[=[^\s\]]{{1,60}}+\])?"
    r"|(?<![^\s\[(\p{Pi}'`\"])--?(?=%[a-z.\d(]|\{\w*\})"
)
"""A command-line option, with any value that `=` joins to it."""
NUMBER = (
    rf"(?:{_START}[\-+−])?\d++(?:(?:[.,:/，．\-–]|[\u00a0\u2009\u202f](?=\d{{3}}(?!\d)))\d++)*+"
    rf"(?![_.]{ALNUM})(?:{_RUN})?"
)

_FLAGS = (
    r"%(?:\d{1,3}\$|\([\w.\- ]{1,60}\)|<(?!PRI)\w{1,60}>)?[\-+#0'_^]{0,4}"
    r"(?:\d{1,4}|\*(?:\d{1,2}\$)?)?(?:\.(?:\d{1,4}|\*(?:\d{1,2}\$)?)?)?"
)
_LENGTH = r"(?:hh|ll|I64|[hlLqjztI])?"
NUMERIC_PLACEHOLDER = (
    rf"(?!%[A-Z_]{{2,60}}%){_FLAGS}(?:{_LENGTH}[diouxXfeEgG]|<PRI\w{{1,12}}>)"
    r"|(?<!\d|\d\s)% \d{0,2}[di](?!\w)"
)
PLACEHOLDER = (
    rf"%[A-Z_]{{2,60}}%|@[A-Za-z_]{{2,60}}@|%L\d\d?|{_FLAGS}(?:(?:l(?=[cs]))?[A-Za-z@])|%\d\d?(?!\d)"
    r"|\{\{\{?[^{}]{1,200}+\}\}\}?|\{%[^{}]{1,200}+\}|<%[^<>]{1,200}+>|[$%#]\{[^{}]{1,200}+\}"
    r"|\{ ?[$\-/#%]?[\w.\[\]]{0,60}+ ?(?:[!:,](?:[^{}]|\{\w{0,30}\}){1,60}+)?\}"
    r"|\$t?\([^()\n\ufffc]{1,99}+\)|\$[A-Za-z_][A-Za-z0-9_]*+|\$[0-9@?#](?![\d.,]\d|\d)"
    rf"|(?<![\w:\p{{Pe}}\ufffc]):[A-Za-z_][A-Za-z0-9_]*+(?::{_END})?"
    r"|\[X\d{1,6}X\]|\[\^[\w\-]{1,60}\]|\[![A-Z]{1,20}\]|&lt;/?[\w\-]{1,40}+/?&gt;"
    r"|\[/(?:[biu]|url|color)\]|\[(?:[biu]\](?=\w)|(?:url|color)=[^\s\]]{1,500}+\])"
)
ORDER_DEPENDENT = (
    r"%(?!\d+\$|\(|<(?!PRI)|\{|L?\d+(?![\w.])|[A-Z_]{2,}%)|\{(?:[!:][^{}]*)?\}|\{\{? ?[#/^%]"
    r"|\{\{else|\A\[[X/a-z]|&lt;|<(?![^>]*/>)"
)
"""Matches in an atom that must keep its order among others of its sort.

Such an atom takes the next argument, as `%s` and `{}` do, or may be half of a pair, as `[b]` is.
"""

_INSIDE_TICKS = r"(?:[^`\n\ufffc]|\n(?![ \t\r]*\n))"
CODE = (
    rf"(?<!`)(?:```{_INSIDE_TICKS}{{1,2000}}+```|``(?:{_INSIDE_TICKS}|`(?!`)){{1,2000}}+``"
    rf"|`(?:{_INSIDE_TICKS}{{1,2000}}+(?<=\S)`(?![\w%]++')"
    r"| [^`\n\ufffc]{1,200}+(?<= )`(?!\w)))(?!`)"
)
"""A code span in backticks."""
_ROLE = r":[a-z][\w:+.\-]{0,40}(?<=:)`"
_PROSE_ROLE = r":(?:emphasis|strong|guilabel|menuselection|dfn|title-reference):`"
_TITLE = r"[^`<\ufffc]{1,300}+(?<=\s)<[^`<>]{1,500}+>`"
ROLE_OPENER = rf"{_PROSE_ROLE}(?=[^`]{{1,300}}+`)|{_ROLE}(?={_TITLE})|`(?={_TITLE}_)"
"""The start of a reStructuredText role or link whose text is prose."""
ROLE_CLOSER = r"<[^`<>]{1,500}+>`_{0,2}|(?<=(?:" + _PROSE_ROLE + r")[^`]{1,300})`"
ROLE = (
    rf"{_ROLE}[^`]{{1,500}}+`|`[^`\n]{{1,300}}+`__?(?!\w)"
    r"|\|[A-Za-z][\w\-]{1,40}+\|(?![^\s.,;:)])"
)
"""A reStructuredText role, reference or substitution that is not to be translated."""
LINK_CLOSER = (
    r"""\]\((?:<[^<>\n]{0,2000}+>|(?:[^\s()\ufffc]|\([^\s()]{0,200}+\)){0,2000}+)"""
    r"""(?:\s++(?:"[^"]{0,500}+"|'[^']{0,500}+'))?[ ]*+\)"""
    r"|(?<=\p{Ll}|\p{Lo}|[`*)])\]\[[^\[\]\n]{1,100}+\]"
)
"""The end of a Markdown link's text, with its address or label."""

EMOJI = (
    r"(?:\p{RI}{2}|[#*0-9]\ufe0f?\u20e3|(?![©®™])\p{Extended_Pictographic}"
    r"(?:[\p{M}\p{Emoji_Modifier}\U000e0020-\U000e007f]|\u200d\S?)*+)++|(?<!\S)[:;]-?[()DP](?!\S)"
)
RULER = (
    r"={3,}+|-{3,}+|\+[\-=+]{3,}+|[\u2500-\u259f]++|(?<!\S)(?:[*_~#^]{3,}+|\.{4,}+)(?!\S)"
    r"|[*_~#]{4,}+|\?{3,}+"
)
"""A run of characters that draws a line or a box."""
BULLET = (
    rf"{_LINE_START}(?:(?:[\-*+•·◦‣]|\d{{1,3}}\)|#{{1,6}}+|>++)(?=[ \t])(?: \[[ xX]\](?= ))?"
    r"|\d{1,3}\.(?= [^\n]{1,300}+\n)|(?<=\n *)\d{1,3}\.(?= ))"
)
"""The marker of a list item, a heading or a block quotation, at the start of a line."""
SYMBOL = (
    r"""&(?:\w{2,30}|#\d{1,7}|#[xX][0-9A-Fa-f]{1,6});|%%|:=|\\[!-/:-@\[-`{-~]|[<>=!]=|[\-=]>|<-|&&|\|\|"""
    r"""|(?<=['"`‘“»„«])[()\[\]{}](?=['"’”«“»])"""
    r"""|[%&<>#$\\|^=+@\p{Sc}\p{Sm}\p{So}\p{Co}\p{Cc}--~]\p{M}*+"""
)
"""An entity, an escape, an operator or a single symbol."""
