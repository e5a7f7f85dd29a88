//! Names of variables that each target system accepts.

use poly_core::text::{ascii_name, latex_name};

use super::Format;

/// What the output itself defines.
const OWN: &str = "\
    common_factor commonFactor components solutions variables parameters at_infinity atInfinity \
    mptd_ring mptd_root mptd_numbers mptd_unrounded directions mptd_base families exceptions";

const SINGULAR: &str = "\
    ASSUME Current ERROR Float GCD IN LIB NF QQ RETURN Standard TRACE Top ZZ alias align and \
    apply attrib bareiss basering betti bigint bigintmat bracket branchTo break breakpoint char \
    char_series charstr chinrem cleardenom close coef coeffs continue contract convhull \
    create_ring cring crossprod datetime dbprint def defined deg degBound degree delete \
    denominator det diff dim div division dump echo eliminate else envelope eval example execute \
    exit export exportto extgcd facstd factmodd factorize farey fetch fglm fglmquot find finduni \
    for forif fprintf freemodule fres frwalk gcd gen getdump groebner help highcorner hilb \
    hilbRing homog hres ideal if imap impart importfrom indepSet insert int interpolation \
    interred intersect intmat intvec jacob janet jet kbase keepring kernel kill killattrib koszul \
    kres laguerre lead leadcoef leadexp leadmonom lift liftstd link list listvar load lres \
    ludecomp luinverse lusolve map matrix max maxideal memory min minbase minor minpoly minres \
    mod module modulo monitor monomial mpresmat mres mstd mult multBound multiplicity nameof \
    names nc_algebra ncalgebra ncols newline newstruct noether not npars nres nrows number \
    numerator nvars open oppose opposite option or ord ordstr package pagewidth par par2varRing \
    parameter pardeg parstr pause poly polyBucket preimage prime primefactors print printf \
    printlevel proc prune pyobject qhweight qrds qring qslimgb quit quot quote quotient quotient1 \
    quotient2 quotient3 quotient4 quotient5 quotientList random rank read reduce regularity \
    repart res reservedName reservedNameList resolution restart resultant return rightstd ring \
    ring_list ringlist rtimer rvar sba setring short simplex simplify size slimgb smatrix sortvec \
    sprintf sqrfree sres status std stdfglm stdhilb string subst system syz tensor test timer \
    trace transpose twostd type typeof univariate uressolve vandermonde var variables varstr vdim \
    vector verbose voice waitall waitfirst wedge weight weightKB while whileif write";

const MAPLE: &str = "\
    and assuming break by catch description do done elif else end error export fi finally for from \
    global if implies in intersect local minus mod module next not od option options or proc quit \
    read return save stop subset then to try union until use uses while xor D I O Pi gamma Catalan \
    infinity undefined true false FAIL NULL Digits Order constants Beta Chi GAMMA Psi Zeta";

const PYTHON: &str = "\
    False None True and as assert async await break class continue def del elif else except finally \
    for from global if import in is lambda nonlocal not or pass raise return try while with yield \
    I QQ QQbar Integer Rational RealNumber Float";

impl Format {
    /// A distinct name for each variable: its own, unless that is illegal or taken.
    pub(crate) fn names(self, variables: &[String]) -> Vec<String> {
        let mut names = Vec::new();
        for variable in variables {
            let mut name = self.spell(variable);
            let is_other = |name: &String| name != variable && variables.contains(name);
            while self.reserves(&name) || names.contains(&name) || is_other(&name) {
                name += match self {
                    Self::Latex => "'",
                    Self::Mathematica => "v",
                    _ => "_",
                };
            }
            names.push(name);
        }
        names
    }

    fn spell(self, name: &str) -> String {
        match self {
            Self::Text | Self::Json | Self::Csv => name.to_owned(),
            Self::Latex => latex_name(name),
            Self::Singular | Self::Maple | Self::Sage => ascii_name(name),
            // An underscore makes a pattern, and every built-in name starts with a capital.
            Self::Mathematica => {
                let name =
                    ascii_name(name).replacen('_', "", usize::from(name.find('_') == Some(1)));
                let name = name.replace('_', "$");
                let word = name.len() > 1 && name.chars().all(char::is_alphabetic);
                let built_in = word && name.starts_with(char::is_uppercase)
                    || matches!(name.as_str(), "C" | "D" | "E" | "I" | "K" | "N" | "O");
                if built_in { format!("v{name}") } else { name }
            }
        }
    }

    fn reserves(self, name: &str) -> bool {
        let words = match self {
            Self::Text | Self::Json | Self::Csv | Self::Latex => return false,
            Self::Singular => SINGULAR,
            Self::Maple => MAPLE,
            Self::Mathematica => "",
            Self::Sage => PYTHON,
        };
        words
            .split(' ')
            .chain(OWN.split(' '))
            .any(|word| word == name)
    }
}
