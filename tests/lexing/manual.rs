//! The recipes in the manual.

use ellone::Recovery;

use crate::support;

#[test]
fn each_recipe_gives_the_tree_shown() {
    let page = support::read("docs/lexing.md");
    let blocks = |tag: &str| -> Vec<String> {
        let fence = format!("```{tag}\n");
        page.split(&fence).skip(1).map(|it| it.split("\n```").next().unwrap().to_owned()).collect()
    };
    let [grammars, inputs, trees] = ["ll1", "input", "tree"].map(blocks);
    assert!(
        !grammars.is_empty() && grammars.len() == inputs.len() && grammars.len() == trees.len()
    );
    for ((text, input), tree) in grammars.iter().zip(inputs).zip(trees) {
        let grammar = support::grammar(text);
        assert_eq!(grammar.warnings, "");
        let outcome =
            grammar.interpret(|it| support::interpret(it, &input, Recovery::None)).unwrap();
        assert_eq!((outcome.tree, outcome.errors), (tree, Vec::new()));
    }
}
