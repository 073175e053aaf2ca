//! The meaning of the language and of its library.

use std::io;
use std::path::Path;

use ketupa::alloy::{Kind, Model};

use crate::{MODELS, is_sat, parse};

#[test]
fn commands_give_the_verdicts_of_the_analyzer() {
    for (name, text) in MODELS {
        let model = parse(text);
        for (index, command) in model.commands().iter().enumerate() {
            assert_eq!(Some(is_sat(&model, index)), command.expects(), "{name}, command {index}");
        }
    }
}

#[test]
fn names_commands() {
    let model = parse("pred p {} assert a {} run p for 2 L: check a run {} check M {}");
    let names: Vec<_> = model.commands().iter().map(|one| (one.kind(), one.name())).collect();
    let (run, check) = (Kind::Run, Kind::Check);
    assert_eq!(names, [(run, "p"), (check, "L"), (run, "run$3"), (check, "M")]);
    assert_eq!(parse("sig A {}").commands()[0].name(), "Default");
}

fn open(main: &str) -> Result<Model, String> {
    let read = |path: &Path| match path.to_str().unwrap_or_default() {
        "root/lib/box.als" => Ok("module lib/box[T] sig Box { item: T } private sig Lid {}
             pred holds[b: Box, t: T] { b.item = t } fact { some Box }"
            .to_owned()),
        "root/app/loop.als" => Ok("module app/loop open app/loop".to_owned()),
        "root/app/broken.als" => Ok("\nsig {}".to_owned()),
        _ => Err(io::ErrorKind::NotFound.into()),
    };
    let text = format!("module app/main {main}");
    Model::parse_with(Path::new("root/app/main.als"), &text, read)
        .map_err(|error| error.to_string())
}

#[test]
fn each_argument_makes_a_module_of_its_own() {
    let model = open(
        "open lib/box[A] as a open lib/box[B] as b open lib/box[A] as again open lib/box[a/Box] as c
         sig A, B {}
         check { a/Box = again/Box and no a/Box & b/Box and c/Box.item.item in A }
         check { some A and some B and all x: b/Box | x.holds[x.item] }
         check { lone a/Box }",
    );
    let model = model.unwrap();
    assert_eq!([0, 1, 2].map(|command| is_sat(&model, command)), [false, false, true]);
}

#[test]
fn faults_in_modules_are_placed() {
    for (main, message) in [
        ("open lib/box[A] sig A {} fact { some Lid }", "`Lid` is not declared"),
        ("open lib/box", "takes 1 arguments, not 0"),
        ("open app/loop", "root/app/loop.als:1:22: `app/loop` opens itself"),
        ("open app/broken", "root/app/broken.als:2:5: expected a name"),
        ("open lib/crate", "cannot find the module `lib/crate` at root/lib/crate.als"),
    ] {
        let error = open(main).unwrap_err();
        assert!(error.contains(message), "{error}");
    }
}
