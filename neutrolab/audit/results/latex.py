"""Text and numbers as LaTeX that pdflatex accepts. No text is ever read as a command."""

import re
import unicodedata

_TEXT = {
    **{mark: f"\\{mark}" for mark in "#$%&_{}"},
    "\\": r"\textbackslash{}",
    "^": r"\textasciicircum{}",
    "~": r"\textasciitilde{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': "''",
    "`": r"\textasciigrave{}",
    # At the start of a row, these would be taken as options of the line break before it.
    "[": "{[}",
    "*": "{*}",
    "‐": "-",
    "‑": "-",
    "‒": "–",
}
_SIGNS = (
    r"− - ± \pm ∓ \mp × \times ÷ \div · \cdot ⋅ \cdot ∙ \cdot ∘ \circ ∗ \ast ⋆ \star ★ \star "
    r"≤ \le ≥ \ge ⩽ \le ⩾ \ge ≠ \ne ≈ \approx ≃ \simeq ≅ \cong ≡ \equiv ∼ \sim ∝ \propto "
    r"≪ \ll ≫ \gg ≺ \prec ≻ \succ ∞ \infty ∂ \partial ∇ \nabla √ \surd ∑ \sum ∏ \prod ∫ \int "
    r"∈ \in ∉ \notin ⊂ \subset ⊆ \subseteq ⊃ \supset ⊇ \supseteq ∪ \cup ∩ \cap ∅ \emptyset "
    r"∧ \wedge ∨ \vee ¬ \neg ∀ \forall ∃ \exists ⊕ \oplus ⊗ \otimes ⊖ \ominus ⊙ \odot "
    r"→ \to ← \gets ↔ \leftrightarrow ⇒ \Rightarrow ⇔ \Leftrightarrow ↑ \uparrow ↓ \downarrow "
    r"⟨ \langle ⟩ \rangle ⌊ \lfloor ⌋ \rfloor ⌈ \lceil ⌉ \rceil ∣ \mid ‖ \| ⁄ / ⋯ \cdots "
    r"′ {}' ″ {}'' ℓ \ell ∆ \Delta ✓ \surd ✗ \times "
    r"α \alpha β \beta γ \gamma δ \delta ε \varepsilon ϵ \epsilon ζ \zeta η \eta θ \theta "
    r"ϑ \vartheta ι \iota κ \kappa λ \lambda μ \mu ν \nu ξ \xi ο o π \pi ρ \rho σ \sigma "
    r"ς \varsigma τ \tau υ \upsilon φ \varphi ϕ \phi χ \chi ψ \psi ω \omega "
    r"Γ \Gamma Δ \Delta Θ \Theta Λ \Lambda Ξ \Xi Π \Pi Σ \Sigma Υ \Upsilon Φ \Phi Ψ \Psi Ω \Omega "
    r"Α A Β B Ε E Ζ Z Η H Ι I Κ K Μ M Ν N Ο O Ρ P Τ T Χ X"
)
_MATH = dict(zip(_SIGNS.split()[::2], _SIGNS.split()[1::2], strict=True))
_ACCENTS = {
    "\u0300": r"\grave",
    "\u0301": r"\acute",
    "\u0302": r"\hat",
    "\u0303": r"\tilde",
    "\u0304": r"\bar",
    "\u0305": r"\bar",
    "\u0307": r"\dot",
    "\u0308": r"\ddot",
}


def text(plain: str) -> str:
    r"""Return text as LaTeX. Letters of scripts other than Latin and Greek are left as they are.

    >>> print(text("θ₁ ≥ 5% & R_s"))
    $\theta$\textsubscript{1} $\ge$ 5\% \& R\_s
    """
    line = unicodedata.normalize("NFC", " ".join(plain.split()))
    escaped = "".join(map(_letter, re.findall(".[\u0300-\u036f]*", line)))
    return re.sub("-(?=-)", "-{}", escaped)  # Two hyphens would make a dash.


def _letter(letter: str) -> str:
    """Return one character, with any accents that follow it."""
    if letter in _TEXT:
        return _TEXT[letter]
    if letter in _MATH:
        return f"${_MATH[letter]}$"
    base, *accents = list(unicodedata.normalize("NFD", letter))
    # pdflatex knows the accented letters of Europe's languages, which end at U+017F, but not x̄.
    on_symbol = base in _MATH or (max(letter) > "\u017f" and base.isascii() and base.isalpha())
    if on_symbol and accents and all(x in _ACCENTS for x in accents):
        symbol = _MATH.get(base, base)
        for accent in accents:
            symbol = f"{_ACCENTS[accent]}{{{symbol}}}"
        return f"${symbol}$"
    if unicodedata.category(base) in ("Cc", "Cf"):
        return ""
    # Unicode spells out variants, such as raised digits and bold letters, in plain characters.
    variant = unicodedata.decomposition(base).partition(" ")[0]
    if not variant.startswith("<"):
        return letter
    inner = text(unicodedata.normalize("NFKC", letter))
    command = {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}.get(variant)
    return f"{command}{{{inner}}}" if command else inner


def numbers(shown: str, *, italic: bool = False) -> str:
    r"""Return numbers that we have written, with any brackets and signs, as mathematics.

    >>> print(numbers("[-1.5e-07, 92.7%]"))
    $[-1.5\times10^{-7}, 92.7\%]$
    """
    powers = re.sub(r"e\+?(-?)0*(\d+)", r"\\times10^{\1\2}", shown)
    signs = "".join(_MATH.get(x, x) for x in powers).replace("%", r"\%")
    return rf"$\mathit{{{signs}}}$" if italic else f"${signs}$"
