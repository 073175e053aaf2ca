//! Ontologies with the shape of a clinical terminology.

use std::fmt::Write;

const BASE: &str = "http://example.org/terms/";

/// The hierarchies that attributes point into, each with its share of the classes in percent.
const VALUES: [(&str, usize); 4] = [("site", 10), ("morphology", 2), ("agent", 16), ("method", 3)];

/// The hierarchies whose classes have attributes.
const SUBJECTS: [(&str, usize); 3] = [("finding", 38), ("procedure", 21), ("product", 10)];

/// A class's attributes: groups of pairs of a value hierarchy and a class in it.
type Groups = Vec<Vec<(usize, usize)>>;

struct Generator {
    random: fastrand::Rng,
    text: String,
    /// The children of each class of each value hierarchy.
    children: Vec<Vec<Vec<usize>>>,
}

/// An ontology in functional syntax with about so many classes. A third of them are defined, with
/// attributes nested in role groups, and there are a few chains.
pub fn terminology(classes: usize, seed: u64) -> String {
    let mut this = Generator {
        random: fastrand::Rng::with_seed(seed),
        text: String::new(),
        children: Vec::new(),
    };
    _ = writeln!(this.text, "Prefix(:=<{BASE}>)\nOntology(<{BASE}>");
    this.text += "TransitiveObjectProperty(:partOf)
SubObjectPropertyOf(:directSite :site)
SubObjectPropertyOf(ObjectPropertyChain(:agent :modificationOf) :agent)
SubObjectPropertyOf(ObjectPropertyChain(:directSite :partOf) :site)
";
    VALUES.iter().for_each(|&(name, share)| this.values(name, (classes * share / 100).max(2)));
    SUBJECTS.iter().for_each(|&(name, share)| this.subjects(name, (classes * share / 100).max(2)));
    this.text + ")\n"
}

impl Generator {
    /// An earlier class, such that the hierarchy has about five children a class and is shallow.
    fn parent(&mut self, class: usize) -> usize {
        self.random.usize(class / 8..=class / 3)
    }

    fn values(&mut self, name: &str, count: usize) {
        let mut children = vec![Vec::new(); count];
        for class in 1..count {
            for _ in 0..if self.random.u8(..5) == 0 { 2 } else { 1 } {
                let parent = self.parent(class);
                children[parent].push(class);
                _ = writeln!(self.text, "SubClassOf(:{name}{class} :{name}{parent})");
            }
            let role = match name {
                "site" if self.random.u8(..4) == 0 => "partOf",
                "agent" if self.random.u8(..20) == 0 => "modificationOf",
                _ => continue,
            };
            let whole = self.parent(class);
            _ = writeln!(
                self.text,
                "SubClassOf(:{name}{class} ObjectSomeValuesFrom(:{role} :{name}{whole}))"
            );
        }
        self.children.push(children);
    }

    fn subjects(&mut self, name: &str, count: usize) {
        // For each class, its attributes and its nearest primitive ancestor or itself.
        let mut all: Vec<(Groups, usize)> = vec![(Vec::new(), 0)];
        for class in 1..count {
            let parent = self.parent(class);
            let (mut groups, primitive) = all[parent].clone();
            self.refine(&mut groups);
            let is_defined = class > 20 && self.random.bool();
            let (keyword, genus) =
                if is_defined { ("EquivalentClasses", primitive) } else { ("SubClassOf", parent) };
            _ = write!(self.text, "{keyword}(:{name}{class} ObjectIntersectionOf(:{name}{genus}");
            for group in &groups {
                let attribute = |&(hierarchy, value): &(usize, usize)| {
                    let kind = VALUES[hierarchy].0;
                    let role =
                        if kind == "site" && name == "procedure" { "directSite" } else { kind };
                    format!("ObjectSomeValuesFrom(:{role} :{kind}{value})")
                };
                let attributes = group.iter().map(attribute).collect::<Vec<_>>().join(" ");
                _ = match group.len() {
                    1 => write!(self.text, " ObjectSomeValuesFrom(:group {attributes})"),
                    _ => write!(
                        self.text,
                        " ObjectSomeValuesFrom(:group ObjectIntersectionOf({attributes}))"
                    ),
                };
            }
            self.text += "))\n";
            all.push((groups, if is_defined { primitive } else { class }));
        }
    }

    /// Makes attributes more specific: narrows a value, or adds an attribute or a group.
    fn refine(&mut self, groups: &mut Groups) {
        if groups.is_empty() || groups.len() < 3 && self.random.u8(..12) == 0 {
            groups.push(Vec::new());
        }
        let last = groups.len() - 1;
        let group = if groups[last].is_empty() { last } else { self.random.usize(..=last) };
        let (group, hierarchy) = (&mut groups[group], self.random.usize(..VALUES.len()));
        let at = group.iter().position(|pair| pair.0 == hierarchy).unwrap_or_else(|| {
            group.push((hierarchy, 0));
            group.len() - 1
        });
        for _ in 0..self.random.usize(2..5) {
            let below = self.children[hierarchy][group[at].1].iter();
            group[at].1 = self.random.choice(below).copied().unwrap_or(group[at].1);
        }
    }
}

/// The IRIs of a class near the bottom of a [`terminology`] and of the top of its hierarchy.
pub fn terminology_query(classes: usize, number: usize) -> (String, String) {
    let (name, share) = SUBJECTS[number % SUBJECTS.len()];
    (format!("{BASE}{name}{}", classes * share / 100 - 1 - number), format!("{BASE}{name}0"))
}

/// So many disjoint copies of an ontology that has full IRIs and one axiom a line.
pub fn copies(ontology: &str, count: usize) -> String {
    let is_axiom =
        |line: &&str| !["Prefix(", "Ontology(", ")"].iter().any(|start| line.starts_with(start));
    let axioms = ontology.lines().filter(is_axiom).collect::<Vec<_>>().join("\n");
    let copy = |number: usize| axioms.replace("<http://", &format!("<http://{number}.")) + "\n";
    format!("Ontology(\n{})\n", (0..count).map(copy).collect::<String>())
}
