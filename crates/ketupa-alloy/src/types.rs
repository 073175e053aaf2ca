//! Types: unions of products of signatures.

use crate::typed::{SigId, Typed};

/// The most columns that a relation may have.
pub(crate) const MAX_ARITY: usize = 30;

/// A type with more products than this is widened, so that no type grows exponentially.
const MAX_PRODUCTS: usize = 1024;

type Product = Vec<SigId>;

/// What an expression may be. An overloaded one may have several arities, and be a formula too.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Type {
    pub formula: bool,
    /// Bit n is set for arity n. An expression that is always empty has an arity but no product.
    arities: u64,
    products: Vec<Product>,
}

impl Type {
    pub(crate) fn formula() -> Self {
        Self { formula: true, ..Self::default() }
    }

    pub(crate) fn empty(arity: usize) -> Self {
        Self { arities: 1 << arity, ..Self::default() }
    }

    pub(crate) fn of(product: &[SigId]) -> Self {
        Self { products: vec![product.to_vec()], ..Self::empty(product.len()) }
    }

    pub(crate) fn integer() -> Self {
        Self::of(&[SigId::INT])
    }

    pub(crate) fn is_relation(&self) -> bool {
        self.arities != 0
    }

    pub(crate) fn has_tuples(&self) -> bool {
        !self.products.is_empty()
    }

    pub(crate) fn has_arity(&self, arity: usize) -> bool {
        self.arities >> arity & 1 == 1
    }

    pub(crate) fn arities(&self) -> impl Iterator<Item = usize> {
        (1..64).filter(|&arity| self.has_arity(arity))
    }

    pub(crate) fn shares_arity(&self, other: &Self) -> bool {
        self.arities & other.arities != 0
    }

    /// The part of this type that has an arity of the other.
    pub(crate) fn with_arities_of(&self, other: &Self) -> Self {
        let products = self.products.iter().filter(|product| other.has_arity(product.len()));
        let arities = self.arities & other.arities;
        Self { formula: false, arities, products: products.cloned().collect() }
    }

    /// The transpose of the binary part.
    pub(crate) fn transpose(&self) -> Self {
        let mut binary = self.with_arities_of(&Self::empty(2));
        binary.products.iter_mut().for_each(|product| product.reverse());
        binary
    }
}

/// How two relations are put together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Combination {
    Intersection,
    Product,
    Join,
    Domain,
    Range,
}

impl Combination {
    fn arity(self, left: usize, right: usize) -> Option<usize> {
        match self {
            Self::Intersection => (left == right).then_some(left),
            Self::Product => Some(left + right),
            Self::Join => Some(left + right - 2).filter(|&arity| arity > 0),
            Self::Domain => (left == 1).then_some(right),
            Self::Range => (right == 1).then_some(left),
        }
    }
}

impl Typed {
    fn meet(&self, a: SigId, b: SigId) -> Option<SigId> {
        if self.extends(a, b) { Some(a) } else { self.extends(b, a).then_some(b) }
    }

    fn include(&self, ty: &mut Type, product: Product) {
        let within = |inner: &Product, outer: &Product| {
            inner.len() == outer.len() && inner.iter().zip(outer).all(|(&a, &b)| self.extends(a, b))
        };
        if ty.products.iter().any(|known| within(&product, known)) {
            return;
        }
        let crowded = ty.products.len() >= MAX_PRODUCTS;
        let product = if crowded { vec![SigId::UNIV; product.len()] } else { product };
        ty.products.retain(|known| !within(known, &product));
        ty.arities |= 1 << product.len();
        ty.products.push(product);
    }

    pub(crate) fn merge(&self, a: &Type, b: &Type) -> Type {
        let (formula, arities) = (a.formula || b.formula, a.arities | b.arities);
        let mut merged = Type { formula, arities, products: a.products.clone() };
        b.products.iter().for_each(|product| self.include(&mut merged, product.clone()));
        merged
    }

    fn combine_products(&self, how: Combination, a: &[SigId], b: &[SigId]) -> Option<Product> {
        how.arity(a.len(), b.len())?;
        let (last, front) = a.split_last()?;
        Some(match how {
            Combination::Intersection => {
                return a.iter().zip(b).map(|(&a, &b)| self.meet(a, b)).collect();
            }
            Combination::Product => [a, b].concat(),
            Combination::Join => self.meet(*last, b[0]).map(|_| [front, &b[1..]].concat())?,
            Combination::Domain | Combination::Range => {
                [front, &[self.meet(*last, b[0])?], &b[1..]].concat()
            }
        })
    }

    /// The type of a combination. It is no relation if the arities do not fit.
    pub(crate) fn combine(&self, how: Combination, left: &Type, right: &Type) -> Type {
        let mut result = Type::default();
        for a in left.arities() {
            let arities = right.arities().filter_map(|b| how.arity(a, b));
            arities.for_each(|arity| result.arities |= 1 << arity);
        }
        for a in &left.products {
            for product in right.products.iter().filter_map(|b| self.combine_products(how, a, b)) {
                self.include(&mut result, product);
            }
        }
        result
    }

    pub(crate) fn intersect(&self, a: &Type, b: &Type) -> Type {
        self.combine(Combination::Intersection, a, b)
    }

    pub(crate) fn overlap(&self, a: &Type, b: &Type) -> bool {
        self.intersect(a, b).has_tuples()
    }

    /// The transitive closure of the binary part.
    pub(crate) fn close(&self, ty: &Type) -> Type {
        let step = ty.with_arities_of(&Type::empty(2));
        let mut closure = step.clone();
        loop {
            let longer = self.merge(&closure, &self.combine(Combination::Join, &closure, &step));
            if longer == closure {
                return closure;
            }
            closure = longer;
        }
    }

    /// The parts of two operands that contribute to the `wanted` part of their combination. If none
    /// does, the parts whose arities would.
    pub(crate) fn relevant(
        &self,
        how: Combination,
        left: &Type,
        right: &Type,
        wanted: &Type,
    ) -> [Type; 2] {
        let mut parts = [Type::default(), Type::default()];
        for (a, b) in left.products.iter().flat_map(|a| right.products.iter().map(move |b| (a, b)))
        {
            let Some(whole) = self.combine_products(how, a, b) else { continue };
            for product in self.intersect(&Type::of(&whole), wanted).products {
                let (front, back) = (&product[..a.len() - 1], product.len() + 1 - b.len());
                let (a, b) = match (how, self.meet(a[a.len() - 1], b[0])) {
                    (Combination::Join, Some(middle)) => {
                        ([front, &[middle]].concat(), [&[middle], &product[back..]].concat())
                    }
                    _ => (product[..a.len()].to_vec(), product[back - 1..].to_vec()),
                };
                self.include(&mut parts[0], a);
                self.include(&mut parts[1], b);
            }
        }
        if !parts[0].has_tuples() {
            for (a, b) in left.arities().flat_map(|a| right.arities().map(move |b| (a, b))) {
                if how.arity(a, b).is_some_and(|arity| wanted.has_arity(arity)) {
                    parts[0].arities |= 1 << a;
                    parts[1].arities |= 1 << b;
                }
            }
            parts = [left.with_arities_of(&parts[0]), right.with_arities_of(&parts[1])];
        }
        parts
    }

    /// A type as a message shows it, such as `Book->Name`.
    pub(crate) fn describe(&self, ty: &Type) -> String {
        let product = |product: &Product| {
            product.iter().map(|&sig| &self.sig(sig).name[..]).collect::<Vec<_>>().join("->")
        };
        match ty.arities().next() {
            None => "a formula".to_owned(),
            Some(arity) if !ty.has_tuples() => vec!["none"; arity].join("->"),
            _ => ty.products.iter().take(8).map(product).collect::<Vec<_>>().join(" + "),
        }
    }
}
