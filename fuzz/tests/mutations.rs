//! The fuzzer's checks on seeded mutations of its seeds, and on all that it has ever found.

use std::panic::catch_unwind;

use fastrand::Rng;

const MUTATIONS_PER_TARGET: usize = 300;

fn mutate(bytes: &mut Vec<u8>, rng: &mut Rng) {
    let at = rng.usize(1..=bytes.len());
    let end = bytes.len().min(at + rng.usize(1..9));
    match rng.u8(..6) {
        0 => drop(bytes.drain(at..end)),
        1 => bytes.truncate(at),
        2 => bytes[at..end].fill(*rng.choice(&[0, 0x7f, 0x80, 0xff, b'9']).unwrap()),
        3 => drop(bytes.splice(at..at, bytes[at..end].to_vec())),
        _ => bytes[at..end].iter_mut().take(1).for_each(|byte| *byte ^= 1 << rng.u8(..8)),
    }
}

#[test]
fn no_mutation_of_a_seed_upsets_a_parser() {
    let (seeds, mut rng) = (cedola_fuzz::seeds(), Rng::with_seed(1));
    seeds.iter().for_each(|seed| cedola_fuzz::check(seed));
    for of_one_target in seeds.chunk_by(|a, b| a[0] == b[0]) {
        for _ in 0..MUTATIONS_PER_TARGET {
            let mut input = rng.choice(of_one_target).unwrap().clone();
            (0..rng.u8(1..4)).for_each(|_| mutate(&mut input, &mut rng));
            assert!(catch_unwind(|| cedola_fuzz::check(&input)).is_ok(), "{}", input.escape_ascii());
        }
    }
}
