use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use mptd::{Claim, Engine, Options, Reader, System, decompose, explain, ledger, verify};

struct Fixture {
    name: String,
    system: System,
    /// The number of points of each multiplicity.
    points: Option<BTreeMap<i64, usize>>,
}

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures")
}

fn fixture(name: &str) -> Fixture {
    let text = fs::read_to_string(folder().join(name).with_extension("txt")).unwrap();
    let field = |key| text.lines().find_map(|line| line.strip_prefix(key));
    let reader = Reader::new().variables(field("# variables: ").unwrap().split(", "));
    let points = field("# points: ").map(|list| {
        let items = list
            .split(", ")
            .filter_map(|item| item.split_once(" of multiplicity "));
        items
            .map(|(n, m)| (m.parse().unwrap(), n.parse().unwrap()))
            .collect()
    });
    Fixture {
        name: name.to_owned(),
        system: System::read(&reader, &text).unwrap(),
        points,
    }
}

fn fixtures() -> Vec<Fixture> {
    let files = fs::read_dir(folder())
        .unwrap()
        .map(|entry| entry.unwrap().file_name());
    let all: Vec<_> = files
        .filter_map(|file| file.to_str()?.strip_suffix(".txt").map(fixture))
        .collect();
    assert!(!all.is_empty());
    all
}

#[test]
fn answers_match_their_snapshots() {
    for Fixture { name, system, .. } in fixtures() {
        insta::assert_snapshot!(name, decompose(&system, &Options::new()).unwrap());
    }
}

#[test]
fn both_engines_find_the_expected_points() {
    for Fixture {
        name,
        system,
        points,
    } in fixtures()
    {
        let Some(expected) = points else { continue };
        for engine in [Engine::Auto, Engine::Prs] {
            let mut found = BTreeMap::new();
            for c in decompose(&system, &Options::new().engine(engine))
                .unwrap()
                .components()
            {
                let count = c.lower().degree(0).unwrap() * c.upper().degree(1).unwrap();
                *found.entry(c.multiplicity()).or_default() += count;
            }
            assert_eq!(found, expected, "{name} by {engine}");
        }
    }
}

#[test]
fn every_kind_of_answer_is_verified() {
    for Fixture { name, system, .. } in fixtures() {
        let options = Options::new();
        let kinds = [
            options.clone(),
            options.clone().engine(Engine::Prs),
            options.clone().factor(true),
        ];
        let answers = kinds.map(|kind| Claim::from(&decompose(&system, &kind).unwrap()));
        let signed = Claim::from(&ledger(&system, &options).unwrap());
        for claim in answers.iter().chain([&signed]) {
            assert_eq!(
                verify(&system, claim, &options).unwrap().fault(),
                None,
                "{name}"
            );
        }
    }
}

#[test]
fn example_3_10_is_as_in_the_paper() {
    let system = fixture("paper-surfaces").system;
    for (name, factor) in [("paper-surfaces", false), ("paper-surfaces-factored", true)] {
        for engine in [Engine::Auto, Engine::Prs] {
            let answer = decompose(&system, &Options::new().engine(engine).factor(factor));
            insta::allow_duplicates!(insta::assert_snapshot!(name, answer.unwrap()));
        }
    }
}

#[test]
fn the_working_of_the_papers_examples_matches_its_snapshots() {
    for name in ["paper-critical-points", "paper-surfaces", "erratum-1"] {
        let (system, options) = (fixture(name).system, Options::new());
        insta::assert_snapshot!(format!("{name}-signed"), ledger(&system, &options).unwrap());
        insta::assert_snapshot!(
            format!("{name}-explained"),
            explain(&system, &options).unwrap()
        );
    }
}
