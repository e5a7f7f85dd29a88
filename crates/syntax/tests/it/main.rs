//! The trees that texts give, before any arithmetic.

mod released;

use mptd_syntax::{Context, Fault, Guard, Id, Node, Parsed, Part, Refusal, Resource, Span, System};

const ANY: Context = Context {
    parameters: &[],
    variables: None,
    expected: None,
    exact: false,
    infer_parameters: true,
    angles: true,
    guard: Guard(&|_, _| true),
};

/// Reads a text in which `¦` divides the arguments, if there are several.
fn read(text: &str, context: &Context) -> Result<Parsed, Box<Refusal>> {
    let part = |piece: &str| {
        let start = piece.as_ptr().addr() - text.as_ptr().addr();
        let (span, program) = (Span::new(start, start + piece.len()), piece == text);
        Part { span, program }
    };
    mptd_syntax::read_parts(text, &Vec::from_iter(text.split('¦').map(part)), context)
}

/// A tree in prefix notation.
fn print(parsed: &System, id: Id) -> String {
    let name = |name: u32| &parsed.variables[parsed.places[name as usize] as usize];
    let children = parsed.tree.children(id).iter().map(|&id| print(parsed, id));
    match parsed.tree.node(id) {
        Node::Small(n) => n.to_string(),
        Node::Symbol(at, 1) => name(at).clone(),
        Node::Symbol(at, power) => format!("{}^{power}", name(at)),
        Node::Branch(op, ..) => format!("{op:?}({})", Vec::from_iter(children).join(" ")),
        Node::PI => "pi".into(),
        Node::SIN => "sin".into(),
        Node::COS => "cos".into(),
        leaf => format!("{leaf:?}"),
    }
}

#[test]
fn trees_follow_precedence_and_definitions() {
    for (text, trees) in [
        ("-x**2 + 3y", "Sum(Negated(x^2) Product(3 y))"),
        ("x/2*y^-1", "Product(x Inverse(2) Power(y Negated(1)))"),
        ("xy^2", "Run(x Power(y 2))"),
        (
            "\\sqrt[3]{2} = 1.5 I x",
            "Sum(Root(2 3) Negated(Product(Decimal Unit x)))",
        ),
        (
            "x = cot(pi)",
            "Sum(x Negated(Product(Power(cos pi) Inverse(Power(sin pi)))))",
        ),
        ("x, 0 < y <= 1", "x; y; Sum(1 Negated(y))"),
        (
            "x=1,2*y-3",
            "Sum(x Negated(1)); Sum(Product(2 y) Negated(3))",
        ),
        ("f(t) := 2*t; f(x), f(y)", "Product(2 x); Product(2 y)"),
        ("subs(x*y, y, 5)", "Product(x 5)"),
        ("x\n-y", "x; Negated(y)"),
        ("x\n-y¦y", "Sum(x Negated(y)); y"),
    ] {
        let parsed = read(text, &ANY).unwrap().system;
        let found = parsed.relations.iter().map(|&(id, _)| print(&parsed, id));
        assert_eq!(Vec::from_iter(found).join("; "), trees, "{text}");
    }
}

#[test]
fn a_name_is_a_parameter_an_unknown_or_a_definition() {
    for (text, expected, symbols, equations) in [
        ("r = 2, x^2 + y^2 = r, x = y", None, "| x y", 2),
        ("r = 2¦x^2 + y^2 = r¦x = y", None, "| r x y", 3),
        ("r = 2, x^2 + y^2 = r", None, "| r x y", 2),
        ("r = 2, x^2 + y^2 = r", Some(1), "| x y", 1),
        ("t^2 = 2¦speed = 3*t", None, "| speed t", 2),
        ("t^2 = 2¦eq1 = 3*t", None, "| t", 2),
        ("solve([z*c10 - c9], [c10, c9])", None, "z | c9 c10", 1),
    ] {
        let parsed = read(text, &Context { expected, ..ANY }).unwrap();
        let mut names = parsed.system.variables;
        names.insert(parsed.parameters, "|".into());
        let found = (names.join(" "), parsed.system.relations.len());
        assert_eq!(found, (symbols.into(), equations), "{text}");
    }
}

#[test]
fn a_refusal_covers_its_cause() {
    for (text, place, cause) in [
        ("x + sin(y)^2", "sin(y)", "not polynomial"),
        ("x^2=1,5", "1,5", "decimal comma"),
        ("x + (y", "(", "never closed"),
        ("x - 0,5*y", "0,5", "decimal comma"),
        ("solve([x], [x], Integers)", "Integers", "integer"),
        ("x,y\n7\nx,\ny", "7", "characteristic"),
    ] {
        let refusal = read(text, &ANY).unwrap_err();
        assert_eq!(refusal.span.unwrap().of(text), place);
        assert!(refusal.cause(text).contains(cause), "{text}");
    }
    let guard = Guard(&|resource, needed| resource != Resource::Nesting || needed < 3);
    let refusal = read("(((x)))", &Context { guard, ..ANY }).unwrap_err();
    assert_eq!(refusal.fault, Fault::Exceeded(Resource::Nesting, 3));
}

#[test]
fn no_path_between_stages_is_long() {
    let text = format!("{}x{}", "(1 + y*".repeat(50_000), ")".repeat(50_000));
    let parsed = read(&text, &ANY).unwrap().system;
    let mut pending = vec![(parsed.relations[0].0, 0)];
    while let Some((id, depth)) = pending.pop() {
        let staged = parsed.stages.binary_search_by_key(&id, |s| s.0).is_ok();
        let below = if staged { 1 } else { depth + 1 };
        assert!(depth <= mptd_syntax::STAGE);
        pending.extend(parsed.tree.children(id).iter().map(|&id| (id, below)));
    }
}
