use super::*;
use crate::plane::intersect;
use poly_core::BiPoly;

fn factor(entry: &Entry) -> Vec<Entry> {
    irreducible(&NumberField::rational(), entry)
}

fn component(m: i64, p: &str, h: &str) -> Entry {
    let (p, h): (UniPoly, BiPoly) = (p.parse().unwrap(), h.parse().unwrap());
    let [component] = sum(&[(m, p.into(), h.into())]).try_into().unwrap();
    component
}

fn pieces(p: &str, h: &str) -> Vec<String> {
    let written = |(m, p, h): &Entry| format!("{m} [{}, {}]", p.coordinates(), h.coordinates());
    factor(&component(-2, p, h)).iter().map(written).collect()
}

#[test]
fn rational_points_are_cleared_of_denominators_and_in_order() {
    let expected = [
        "-2 [x + 1, y + 1]",
        "-2 [x + 1, 3*y - 1]",
        "-2 [2*x - 1, 2*y - 1]",
        "-2 [2*x - 1, y - 2]",
    ];
    assert_eq!(
        pieces("(2*x - 1)*(x + 1)", "(y - x)*(9*y - 10*x - 13)"),
        expected
    );
}

#[test]
fn h_splits_over_the_field_of_p() {
    let mut found = pieces("x^2 - 2", "y^2 - 2*x - 3");
    found.sort();
    assert_eq!(
        found,
        ["-2 [x^2 - 2, y + x + 1]", "-2 [x^2 - 2, y - x - 1]"]
    );
    let expected = ["-2 [x^3 - 2, y - x]", "-2 [x^3 - 2, y^2 + x*y + x^2]"];
    assert_eq!(pieces("x^3 - 2", "y^3 - 2"), expected);
    assert_eq!(pieces("x^2 - 1", "y^2 - x^2").len(), 4);
    assert_eq!(pieces("x^8 + 1", "y^8 + 1").len(), 8);
}

#[test]
fn a_fibre_that_splits_modulo_every_prime_may_still_be_irreducible() {
    // The roots of y^4 - 10 y^2 + 1 are the sums of square roots of 2 and 3.
    assert_eq!(pieces("x^2 - 5", "y^4 - 10*y^2 + 1").len(), 1);
    assert_eq!(pieces("x^2 - 6", "y^4 - 10*y^2 + 1").len(), 2);
}

#[test]
fn a_wrong_norm_gives_no_factors() {
    let (_, p, h) = component(1, "x^2 - 2", "y^2 - 2*x - 3");
    let wrong: UniPoly = "(x^2 - 3)*(x^2 - 2*x - 1)".parse().unwrap();
    assert_eq!(factors_by_norm(p.field(), &p, &h, 0, &wrong.into()), None);
}

#[test]
fn the_pieces_of_mirror_images_add_up_and_the_norms_agree() {
    for seed in poly_core::internal::seeds(20) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut mirrored = |degree: usize| {
            let mut row = |j| UniPoly::new((j..=degree).map(|_| rng.i32(1..1000).into()).collect());
            let rows: Vec<_> = (0..=degree).map(&mut row).collect();
            let flip = |(j, row): (usize, &UniPoly)| if j % 2 == 0 { row.clone() } else { -row };
            BiPoly::new(rows.iter().enumerate().map(flip).collect()) * BiPoly::new(rows)
        };
        let whole = intersect(&mirrored(3), &mirrored(2)).unwrap();
        let pieces: Vec<_> = whole.iter().flat_map(factor).collect();
        // Each half of one curve meets each half of the other in 6 conjugate points.
        let shapes = pieces.iter().map(|(_, p, h)| (p.degree(), h.degree_y()));
        assert!(shapes.eq([(6, 1); 4]), "seed {seed}");
        assert_eq!(sum(&pieces), whole);

        let (_, p, h) = &whole[0];
        assert_eq!(
            guess_norm(p, h, 3).into_primitive(),
            exact_norm(p, h, 3).into_primitive(),
            "seed {seed}"
        );
    }
}
