//! What the names of each system mean. Each table is a list of words.

use std::cell::OnceCell;
use std::collections::HashMap;
use std::sync::LazyLock;

use crate::tree::{Node, Op};

/// What a call does.
#[rustfmt::skip]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It gives its first argument: as it is, if it is a polynomial, and if it is a number.
    Same, Poly, Number,
    /// A branch of its arguments.
    Make(Op),
    /// The index is the second argument, if it is 0 here.
    Root(u32),
    Ratio, Side(usize), Join, Append, Derivative, Gradient, Substitute,
    Symbols, Field, Ring, Assume, Clear, Print, Harmless,
    Solver(Solver),
    NotPolynomial, Diophantine,
}

/// What a solver takes after its equations.
#[rustfmt::skip]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Solver {
    /// Unknowns; or unknowns, of which it gives real values; or unknowns and starting points.
    Exact, Real, Numeric,
    /// A second polynomial, unless it has a list, and then what to eliminate.
    Pair,
    /// Nothing that matters but a field. It is about a list, and harmless on a polynomial.
    Ideal,
    /// The variables of the one curve that it is about.
    Curve,
}

/// Any case will do for a word in small letters.
#[rustfmt::skip]
const ROLES: &[(Role, &str)] = &[
    (Role::Same, "expand expandall factor simplify fullsimplify full_simplify simplify_full collect \
        ratsimp ratexpand fullratsimp radcan rat normal together sympify parse_expr nsimplify \
        rationalize float integer evalf vpa double chop as_expr doit evalc allvalues str2sym horner \
        thread flatten transpose numerical_approx big bigint SR tableform matrixform column timing \
        absolutetiming quiet sort sorted"),
    (Role::Poly, "poly purepoly polynomial expression"),
    (Role::Number, "N S"),
    (Role::Make(Op::Sum), "add plus"),
    (Role::Make(Op::Product), "mul times"),
    (Role::Make(Op::Power), "pow power"),
    (Role::Make(Op::Same), "eq equal equality equation"),
    (Role::Make(Op::Unequal), "ne unequal unequality notequal"),
    (Role::Make(Op::Less), "lt less strictlessthan"),
    (Role::Make(Op::AtMost), "le lessequal lessthan"),
    (Role::Make(Op::Greater), "gt greater strictgreaterthan"),
    (Role::Make(Op::AtLeast), "ge greaterequal greaterthan"),
    (Role::Make(Op::Within), "element"),
    (Role::Make(Op::Assuming), "assuming"),
    (Role::Make(Op::List), "V list set tuple finiteset matrix vector array sequence system polysystem \
        and dict"),
    (Role::Make(Op::Set), "ideal polynomialideal scheme subscheme Curve"),
    (Role::Root(2), "sqrt"),
    (Role::Root(3), "cbrt cuberoot"),
    (Role::Root(0), "root surd nthroot nth_root real_root sqrtn"),
    (Role::Ratio, "rational fraction frac divide"),
    (Role::Side(0), "lhs left_hand_side"),
    (Role::Side(1), "rhs right_hand_side"),
    (Role::Join, "join union concat vcat vertcat horzcat"),
    (Role::Append, "append appendto extend push"),
    (Role::Derivative, "D diff derivative deriv differentiate"),
    (Role::Gradient, "grad gradient jacob jacobian jacobian_ideal jacobianideal derive_by_array"),
    (Role::Substitute, "subs subst substitute sub eval ev evaluate at replaceall xreplace"),
    (Role::Symbols, "symbols symbol sym syms var variables vars unknowns polyvar gens gen objgens polygen \
        polygens inject_variables"),
    (Role::Field, "QQ ZZ RR CC AA qqbar rationals rationalfield integers integerring"),
    (Role::Ring, "ring polynomialring polynomial_ring affinespace"),
    (Role::Assume, "assume assumealso additionally"),
    (Role::Clear, "clear clearall clearvars restart reset kill remove unassign del"),
    (Role::Print, "print println pprint printf fprintf disp display show pretty pretty_print lprint \
        length len nops numel size first last tostring tex latex"),
    (Role::Harmless, "with lib needspackage loadpackage needs load option interface init_printing \
        init_session digits default clc close format pkg quit exit tic toc time timer cputime figure \
        hold axis legend title xlabel ylabel plot plot3d plot2d draw2d ezplot fplot fimplicit contour \
        contourplot plot_implicit implicit_plot implicitplot linspace meshgrid arange optimset \
        optimoptions lambdify zeros"),
    (Role::Solver(Solver::Exact), "solve nonlinsolve linsolve solveset solve_poly_system solvevalues \
        solve_triangulated algsys to_poly_solve reduce findinstance groebner groebnerbasis \
        groebner_basis poly_reduced_grobner polynomialsystem triangularize isolate symbolic_solve \
        solvesystem solveequations roots nroots all_roots allroots polroots"),
    (Role::Solver(Solver::Real), "real_roots realroots polrootsreal realsolutions real_solutions"),
    (Role::Solver(Solver::Numeric), "nsolve nsolvevalues fsolve vpasolve findroot find_root fzero \
        mnewton nlsolve"),
    (Role::Solver(Solver::Pair), "resultant polresultant eliminate elimination_ideal"),
    (Role::Solver(Solver::Ideal), "std stdfglm slimgb gb basis variety varietysizeoveralgebraicclosure \
        vdim dim dimension degree mult codim vector_space_dimension normal_basis kbase triangl triangm \
        trianglfak triangmh triangular_decomposition triangulardecomposition primdecgtz primdecsy \
        primarydecomposition primary_decomposition minassgtz minimalprimes associatedprimes \
        associated_primes decompose zerodimsolve iszerodimensional numberofsolutions hilbertdimension \
        rational_parametrization rationalunivariaterepresentation"),
    (Role::Solver(Solver::Curve), "genus geometric_genus geometricgenus singularities singular_points \
        singularpoints"),
    (Role::NotPolynomial, "rootof exp log ln sin cos tan cot sec csc sinh cosh tanh asin acos atan \
        arcsin arccos arctan abs sign sgn floor ceil min max conj conjugate sum prod det gcd mod \
        factorial binomial"),
    (Role::Diophantine, "isolve msolve diophantine solve_mod solve_diophantine"),
];

/// The functions that are algebraic at rational multiples of pi, or of pi times I: each is a product
/// of the first function, if any, and the inverse of the second.
#[rustfmt::skip]
pub(crate) const CIRCULAR: &[(&str, [Option<Node>; 2])] = &[
    ("sin", [Some(Node::SIN), None]), ("csc", [None, Some(Node::SIN)]),
    ("cos", [Some(Node::COS), None]), ("sec", [None, Some(Node::COS)]),
    ("tan", [Some(Node::SIN), Some(Node::COS)]), ("cot", [Some(Node::COS), Some(Node::SIN)]),
    ("exp", [Some(Node::EXP), None]),
];

/// What a name means where it stands alone, unless it is declared.
#[rustfmt::skip]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Word { Unit, Pi, Euler, Constant, Prose, Infix(Op) }

#[rustfmt::skip]
const WORDS: &[(Word, &str)] = &[
    (Word::Unit, "I i ii im %i ⅈ ImaginaryI"),
    (Word::Pi, "pi Pi PI %pi π"),
    (Word::Euler, "e E %e ⅇ"),
    (Word::Constant, "oo zoo inf Inf infinity Infinity nan NaN EulerGamma GoldenRatio golden_ratio \
        Catalan Degree %phi %gamma"),
    (Word::Prose, "True False true false None null or not if for where with let Let over solve Solve plot \
        poly ideal ring def return the The such that given Given find Find when then subject"),
    (Word::Infix(Op::And), "and AND"),
    (Word::Infix(Op::Within), "in"),
    (Word::Infix(Op::Assuming), "assuming"),
];

/// First words of a line: those that define, that take names without brackets, that are passed over,
/// and that start what is not run.
pub(crate) const TYPES: &str = "poly ideal list number int bigint def let const var local";
pub(crate) const COMMANDS: &str = "syms var polyvar variables Variables vars unknowns Unknowns clear \
    clearvars restart kill del";
pub(crate) const SKIPPED: &str = "from import using LIB needsPackage loadPackage quit exit clc close \
    format pkg hold grid axis figure tic toc";
pub(crate) const SETTINGS: &str = "Digits short display2d fpprec ratprint printlevel echo timer";
pub(crate) const BLOCKS: &str = "for while if elif else function proc procedure try class do use \
    switch qring setring def";
/// Options of a call that leave its solutions as they are.
pub(crate) const OPTIONS: &str = "dict set solution_dict check simplify rational manual force quick \
    verify prec precision tol xtol maxsteps full_output order ordering useassumptions fulldigits method \
    algorithm evaluate explicit allsolutions multiplicities multiple to_poly_solve workingprecision \
    accuracygoal precisiongoal maxiterations monomialorder cubics quartics backsubstitution maxdegree \
    verifysolutions returnconditions nodisplay show_progress output digits commutative finite plex tdeg \
    grlex lex";
/// Modules whose calls are all harmless.
pub(crate) const HARMLESS_MODULES: &str = "plt pyplot pylab plots ax fig time warnings";
pub(crate) const FINITE_FIELDS: &str = "GF FF FiniteField GaloisField Zmod Integers IntegerModRing";
pub(crate) const MODULI: &str = "Modulus modulus characteristic";
pub(crate) const LOCAL_ORDERS: &str = "ds Ds ls ws Ws neglex negdeglex negdegrevlex negwdeglex \
    negwdegrevlex Global localRing";

/// A set of numbers that a variable is to lie in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Domain {
    Complex,
    Real,
    /// The numbers that compare with zero in this way.
    Signed(Op),
    Discrete,
}

#[rustfmt::skip]
const DOMAINS: &[(Domain, &str)] = &[
    (Domain::Complex, "complex complexes CC cdf qqbar complexfield ℂ \\mathbb{c}"),
    (Domain::Real, "real reals RR AA rdf rif realfield realdomain ℝ \\mathbb{r}"),
    (Domain::Signed(Op::Greater), "positive positivereals"),
    (Domain::Signed(Op::AtLeast), "nonnegative nonnegativereals"),
    (Domain::Signed(Op::Less), "negative negativereals"),
    (Domain::Signed(Op::AtMost), "nonpositive nonpositivereals"),
    (Domain::Signed(Op::Unequal), "nonzero"),
    (Domain::Discrete, "integer integers positiveintegers nonnegativeintegers naturals posint primes \
        prime even odd rational rationals ZZ QQ ℤ ℕ ℚ \\mathbb{z} \\mathbb{n} \\mathbb{q}"),
];

pub(crate) fn lists(table: &str, word: &str) -> bool {
    table.split(' ').any(|known| known == word)
}

fn index<T: Copy>(table: &[(T, &'static str)]) -> HashMap<&'static str, T> {
    let row = |&(meaning, words): &(T, &'static str)| words.split(' ').map(move |w| (w, meaning));
    table.iter().flat_map(row).collect()
}

pub(crate) fn role(name: &str) -> Option<Role> {
    static INDEX: LazyLock<HashMap<&str, Role>> = LazyLock::new(|| index(ROLES));
    let small = || INDEX.get(&*name.to_ascii_lowercase());
    (!matches!(name.as_bytes(), [b'a'..=b'z'])).then(|| INDEX.get(name).or_else(small).copied())?
}

pub(crate) fn word(name: &str) -> Option<Word> {
    static INDEX: LazyLock<HashMap<&str, Word>> = LazyLock::new(|| index(WORDS));
    let usual = matches!(name, "x" | "y" | "z");
    (!usual).then(|| INDEX.get(name).copied())?
}

/// The domain that a text such as `Reals`, `S.Reals`, `'real'` or `RealField(100)` names.
pub(crate) fn domain(text: &str) -> Option<Domain> {
    let text = Some(text)
        .filter(|text| text.len() < 64)?
        .trim_end_matches("^2");
    let path = text.trim_end_matches(|c: char| c.is_ascii_digit() || "()".contains(c));
    let plain =
        !path.contains(|c| " +-*/^=<>(".contains(c)) && (path == text || text.ends_with(')'));
    let word = path
        .rsplit('.')
        .next()
        .filter(|_| plain)?
        .trim_matches(['\'', '"']);
    let small = word.to_ascii_lowercase();
    let row = DOMAINS
        .iter()
        .find(|(_, words)| lists(words, word) || lists(words, &small));
    row.map(|(domain, _)| *domain)
}

#[rustfmt::skip]
#[derive(Clone, Copy)]
pub(crate) enum Language { Latex, Macaulay, Maple, Maxima, Wolfram, Matlab, Julia, Pari, Python, FromOne }

/// For each language, what gives it away and what rules it out. `FromOne` counts its lists from 1.
#[rustfmt::skip]
const MARKS: [(&[&str], &[&str]); 10] = [
    (&["$", "\\\\", "\\begin", "\\left", "\\frac", "\\cdot", "\\quad", "\\[", "\\(", "\\,", "\\text"], &[]),
    (&["QQ[", "ZZ[", "CC[", "QQ [", "ideal", "*-\n", "*-\r"], &[".<"]),
    (&[":=", "with(", "restart:", "): solve(", "): fsolve("], &["$\n", "$\r", "$ ", "(%i", "%pi", "%i", "algsys"]),
    (&["(%i", "algsys", "to_poly_solve(", "]$", ")$", "ratsimp("], &["\\"]),
    (&["Solve[", "Reduce[", "Basis[", "FindRoot[", "Resultant[", "Eliminate[", "Values[", "_]"], &[]),
    (&["syms ", "@(", "vpasolve", "sym("], &["@syms", "import "]),
    (&["@var", "@polyvar", "@syms", "using Homotopy", "using Symbolics", "using Oscar", "julia>"], &[]),
    (&["polresultant", "polroots", "gp >", "subst(", "deriv("], &[]),
    (&["**", "import ", "symbols(", "Symbol(", "var(", ".<", "sage:", ">>>", "const "], &[":=", "using "]),
    (&[":=", "ring ", "syms ", "@", "using ", "Solve[", "(%i", "]$", "polresultant"], &[]),
];

/// The languages that a text seems to be in, found when they are asked for.
pub(crate) struct Dialect<'a>(&'a str, [OnceCell<bool>; MARKS.len()]);

impl<'a> Dialect<'a> {
    pub fn new(text: &'a str) -> Self {
        Self(text, Default::default())
    }

    pub fn is(&self, language: Language) -> bool {
        let has = |marks: &[&str]| marks.iter().any(|mark| self.0.contains(mark));
        let (marks, against) = MARKS[language as usize];
        *self.1[language as usize].get_or_init(|| has(marks) && !has(against))
    }
}
