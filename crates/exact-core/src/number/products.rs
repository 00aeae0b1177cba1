//! Sums of products of a few words each, computed on the stack.
//!
//! At these lengths a library spends more on allocating each partial result than on arithmetic,
//! and the sum itself is often zero.

use std::cmp::Ordering;

use super::Int;

/// The most words in a factor.
const WORDS: usize = 12;

/// A magnitude with room for a sum of products, least significant word first.
type Total = [u64; 2 * WORDS + 1];

/// `Σ a·b` over `added`, less `Σ a·b` over `taken`.
pub(crate) fn sum_of_products(added: &[[&Int; 2]], taken: &[[&Int; 2]]) -> Int {
    let terms =
        || added.iter().map(|term| (false, term)).chain(taken.iter().map(|term| (true, term)));
    // The positive terms, and the negative ones.
    let mut totals: [Total; 2] = [[0; _]; 2];
    let (mut first, mut second, mut length) = ([0; WORDS], [0; WORDS], 0);
    for (negate, [a, b]) in terms() {
        let Some((first, second)) = a.copy_limbs(&mut first).zip(b.copy_limbs(&mut second)) else {
            let total =
                |terms: &[[&Int; 2]]| terms.iter().fold(Int::ZERO, |sum, &[a, b]| sum + a * b);
            return total(added) - total(taken);
        };
        length = length.max(first.len() + second.len() + 1);
        let negative = negate ^ a.sign().is_lt() ^ b.sign().is_lt();
        add_product(&mut totals[usize::from(negative)], first, second);
    }
    let [positive, negative] = totals.each_mut().map(|total| &mut total[..length]);
    match positive.iter().rev().cmp(negative.iter().rev()) {
        Ordering::Equal => Int::ZERO,
        Ordering::Greater => Int::from_limbs(false, subtract(positive, negative)),
        Ordering::Less => Int::from_limbs(true, subtract(negative, positive)),
    }
}

#[inline]
fn add_product(total: &mut Total, first: &[u64], second: &[u64]) {
    for (place, &factor) in first.iter().enumerate() {
        let (under, above) = total[place..].split_at_mut(second.len());
        let mut carry = 0;
        for (word, &other) in under.iter_mut().zip(second) {
            (*word, carry) = factor.carrying_mul_add(other, *word, carry);
        }
        for word in above {
            let (sum, overflow) = word.overflowing_add(carry);
            (*word, carry) = (sum, u64::from(overflow));
            if !overflow {
                break;
            }
        }
    }
}

/// `larger - smaller`, in place and without leading zeros.
fn subtract<'a>(larger: &'a mut [u64], smaller: &[u64]) -> &'a [u64] {
    let mut borrow = false;
    for (word, &other) in larger.iter_mut().zip(smaller) {
        (*word, borrow) = word.borrowing_sub(other, borrow);
    }
    &larger[..larger.iter().rposition(|&word| word != 0).map_or(0, |place| place + 1)]
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::prelude::*;

    /// Words of all ones make the longest carries.
    fn number() -> impl Strategy<Value = Int> {
        let word = prop_oneof![any::<u64>(), Just(u64::MAX), Just(0), Just(1 << 63)];
        (any::<bool>(), prop::collection::vec(word, 0..=WORDS + 1))
            .prop_map(|(negative, words)| Int::from_limbs(negative, &words))
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(20_000))]
        #[test]
        fn the_sum_matches_the_library([a, b, c, d, e, f] in std::array::from_fn::<_, 6, _>(|_| number())) {
            prop_assert_eq!(sum_of_products(&[[&a, &b], [&c, &d]], &[[&e, &f]]), &a * &b + &c * &d - &e * &f);
            prop_assert_eq!(sum_of_products(&[[&a, &b], [&c, &Int::ONE]], &[[&b, &a]]), c);
        }
    }
}
