//! A program written against the first release. It names every field and variant, and must compile
//! and pass as it stands.

use mptd_syntax::{Decimal, Guard, Id, Node, Op, Refusal, Request, Sign, Span, System, read};

fn system(
    text: &str,
    parts: &[Span],
    expected: usize,
    exact: bool,
) -> Result<System, Box<Refusal>> {
    let request = Request {
        parameters: &[],
        variables: None,
        expected,
        exact,
        guard: Guard(&|_, _| true),
    };
    read(text, parts, &request)
}

fn whole(text: &str) -> Result<System, Box<Refusal>> {
    system(text, &[Span::new(0, text.len())], 2, false)
}

/// The value where the variables are 2, 3, 4 and so on.
fn value(text: &str, system: &System, id: Id) -> f64 {
    use Op::*;
    let children = system.tree.children(id).iter();
    let all: Vec<_> = children.map(|&id| value(text, system, id)).collect();
    let op = match system.tree.node(id) {
        Node::Small(n) => return n.into(),
        Node::Digits => return system.tree.span(id).of(text).parse().unwrap(),
        Node::Decimal => {
            let Decimal {
                digits,
                exponent,
                divisor,
            } = Decimal::new(system.tree.span(id).of(text));
            return format!("{digits}e{exponent}").parse::<f64>().unwrap() / divisor as f64;
        }
        Node::Symbol(name, power) => return (system.places[name as usize] + 2).pow(power).into(),
        Node::Given(_) | Node::Unit | Node::Invalid(_) => panic!("no real value"),
        Node::Branch(op, _, _) => op,
    };
    match op {
        Sum => all.iter().sum(),
        Product | Run => all.iter().product(),
        Negated => -all.iter().product::<f64>(),
        Inverse => all[0].recip(),
        Power => all[0].powf(all[1]),
        Root => all[0].powf(all[1].recip()),
        Equals | Same | Unequal | Less | AtMost | Greater | AtLeast | Within | List | And | Set
        | Define | Update | Arrow | Range | Replace | Then | Assuming | Call | Member | Text
        | Coefficient | Ring | Function => panic!("no arithmetic"),
    }
}

fn relations(text: &str, system: &System) -> Vec<String> {
    let show = |&(id, sign): &(Id, Sign)| {
        let sign = match sign {
            Sign::Zero => "=",
            Sign::NonZero => "!=",
            Sign::Positive => ">",
            Sign::NonNegative => ">=",
        };
        format!("{} {sign} 0", value(text, system, id))
    };
    system.relations.iter().map(show).collect()
}

#[test]
fn a_program_gives_its_relations_and_keeps_every_symbol_an_unknown() {
    let text = "h = xy^2 + z/8\nsolve([h = 0.25, sqrt(16)*y, x != y, x < z, y >= 1], [x, y])";
    let System {
        tree,
        relations: all,
        stages,
        variables,
        places,
        asked,
        real,
        program,
        notes,
    } = whole(text).unwrap();
    assert_eq!(variables, ["x", "y", "z"]);
    assert_eq!(asked, Some(vec!["x".into(), "y".into()]));
    assert!(program && !real);
    let system = System {
        tree,
        relations: all,
        stages,
        variables,
        places,
        asked,
        real,
        program,
        notes,
    };
    let expected = ["18.25 = 0", "12 = 0", "-1 != 0", "2 > 0", "2 >= 0"];
    assert_eq!(relations(text, &system), expected);
    assert_eq!(
        [Op::Run as u8, Op::Power as u8, Op::Function as u8],
        [3, 5, 30]
    );
}

#[test]
fn each_part_is_a_relation() {
    let (text, parts) = ("x\n-y\ny", [Span::new(0, 4), Span::new(5, 6)]);
    let two = system(text, &parts, 2, true).unwrap();
    assert_eq!(relations(text, &two), ["-1 = 0", "3 = 0"]);
    assert!(system(text, &parts, 3, true).is_err());
}

#[test]
fn no_tree_holds_what_the_release_could_not_evaluate() {
    for (text, place) in [
        ("x - pi, y", "pi"),
        ("x - cos(pi/5), y", "cos(pi/5)"),
        ("x, y - sin(0)", "sin(0)"),
    ] {
        assert_eq!(whole(text).unwrap_err().span.unwrap().of(text), place);
    }
}
