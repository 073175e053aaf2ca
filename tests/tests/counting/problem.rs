//! A TBox with queries, and the ways to answer them. Every model is checked.

use std::time::Duration;

use ketupa::counting::{self, Error, Evidence, Export, Options, Reasoner, Satisfiability};
use ketupa_dag::{Budget, ConceptId, NameId, Ontology};
use ketupa_encode::costs::{Encoding, Partition};
use ketupa_normalize::alcq::{NormalForm, Unfolding};
use ketupa_syntax::{functional, krss};

pub struct Problem {
    pub ontology: Ontology,
    pub queries: Vec<ConceptId>,
    pub text: String,
}

impl Problem {
    pub fn krss(tbox: &str, queries: &[impl AsRef<str>]) -> Self {
        let mut ontology = Ontology::default();
        let file = ontology.add_file("test");
        krss::read(tbox, &mut ontology, file).unwrap();
        let queries = queries.iter().map(AsRef::as_ref);
        let text = format!("{tbox}\n; queries: {}", Vec::from_iter(queries.clone()).join("  "));
        let queries =
            queries.map(|query| krss::read_concept(query, ontology.dag_mut()).unwrap()).collect();
        Self { ontology, queries, text }
    }

    pub fn family(problem: &ketupa_benchmarks::alcq::Problem) -> Self {
        let mut ontology = Ontology::default();
        let file = ontology.add_file("test");
        functional::read(&problem.text, None, &mut ontology, file).unwrap();
        let queries = vec![ontology.dag_mut().named_class(ketupa_benchmarks::alcq::QUERY)];
        Self { ontology, queries, text: problem.text.clone() }
    }

    fn reasoner(&self, partition: bool) -> Result<Reasoner<'_>, Error> {
        let mut options = Options::default();
        (options.partition, options.max_clauses) = (partition, 200_000);
        let (dag, axioms) = (self.ontology.dag(), self.ontology.axioms());
        Reasoner::new(dag, axioms, &self.queries, options, &Budget::unlimited())
    }

    /// The answers of the SMT engine, all from one encoding.
    pub fn smt(&self, partition: bool) -> Result<Vec<bool>, Error> {
        let mut reasoner = self.reasoner(partition)?;
        let answer = |at| {
            self.checked(at, reasoner.solve(at, Evidence::Model, &Budget::unlimited()).unwrap())
        };
        Ok((0..self.queries.len()).map(answer).collect())
    }

    /// The answers of the tableau, which has to give the same with and without a model.
    pub fn tableau(&self) -> Vec<bool> {
        let reasoner = ketupa::Reasoner::new(self.ontology.clone(), ketupa::Profile::Dl);
        let answer = |(at, &class)| {
            let [bare, full] = [Evidence::None, Evidence::Model].map(|evidence| {
                let budget = Budget::unlimited().with_timeout(Duration::from_secs(60));
                counting::tableau(&reasoner, class, evidence, &budget)
                    .unwrap_or_else(|why| panic!("{why}\n{}", self.text))
            });
            let is_satisfiable = self.checked(at, full);
            assert_eq!(matches!(bare, Satisfiability::Sat(_)), is_satisfiable, "\n{}", self.text);
            is_satisfiable
        };
        self.queries.iter().enumerate().map(answer).collect()
    }

    pub fn export(&self, partition: bool) -> Result<Export, Error> {
        Ok(self.reasoner(partition)?.export(&Budget::unlimited())?)
    }

    /// The encoding as the paper has it, neither confirmed nor refined.
    pub fn encode(&self, partition: &Partition) -> (Unfolding, Encoding) {
        let (dag, budget) = (self.ontology.dag(), Budget::unlimited());
        let form = NormalForm::new(dag, self.ontology.axioms(), &self.queries, &budget).unwrap();
        let unfolding = Unfolding::new(form, usize::MAX, &budget).unwrap();
        let encoding = Encoding::new(&unfolding, partition, usize::MAX, &budget).unwrap();
        (unfolding, encoding)
    }

    fn checked(&self, query: usize, answer: Satisfiability) -> bool {
        let Satisfiability::Sat(model) = answer else { return false };
        let model = model.expect("ALCQ has tree models");
        let (dag, axioms, class) =
            (self.ontology.dag(), self.ontology.axioms(), self.queries[query]);
        let verdict = ketupa_verify::check_model(dag, axioms, class, &model, &Budget::unlimited());
        assert_eq!(verdict, Ok(()), "query {query} of\n{}", self.text);
        true
    }

    pub fn name(&self, name: NameId) -> String {
        self.ontology.dag()[name].rsplit('#').next().unwrap().to_owned()
    }
}
