//! Roots in decimal.

use mptd_roots::{Decimal, Integer, Rational, real_roots};

use crate::plain::poly;

#[test]
fn rationals_round_to_nearest() {
    for (value, re, radius) in [
        ("0", "0", "0"),
        ("100", "100", "0"),
        ("-5/4", "-1.25", "0"),
        ("2/3", "0.6667", "1e-4"),
        ("-99999/10000", "-10.00", "1e-2"),
        ("1234", "1234", "0"),
        ("12346", "1.235e4", "1e1"),
        ("1000000", "1e6", "0"),
        ("1/30000", "0.00003333", "1e-8"),
        ("1/300000", "3.333e-6", "1e-9"),
    ] {
        let decimal = Decimal::from_rational(&value.parse::<Rational>().unwrap(), 3);
        assert_eq!((&*decimal.re(), &*decimal.radius()), (re, radius));
    }
}

#[test]
fn ten_thousand_digits_of_a_square_root() {
    let decimal = real_roots(&poly(&[-2, 0, 1])).unwrap()[1].decimal(10_000);
    let printed: Integer = decimal.re().replace('.', "").parse().unwrap();
    let floor = (Integer::from(Integer::u_pow_u(10, 20_000)) * 2u32).sqrt();
    assert!(printed == floor || printed == floor + 1);
    assert_eq!(decimal.radius(), "1e-10000");
}
