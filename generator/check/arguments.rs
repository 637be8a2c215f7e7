//! What the parameters of a rule stand for in one of its instances.

use crate::diagnostic::Diagnostic;
use crate::grammar::{Flag, Text};
use crate::hash::HashMap;
use crate::read::{self, Mention};

/// What a use means, with the parameters of its own rule filled in.
#[derive(Clone)]
pub(super) enum Argument {
    Flag(Flag),
    Mention(Mention),
    Instance(Application),
}

#[derive(Clone)]
pub(super) struct Application {
    pub name: Text,
    pub arguments: Vec<Argument>,
}

/// What the parameters of an instance stand for.
#[derive(Default)]
pub(super) struct Bindings {
    arguments: HashMap<String, Argument>,
    /// For each flag in the arguments, the parameter that it is in.
    pub flags: Vec<String>,
}

impl Bindings {
    /// Each flag in the arguments becomes one of the instance's own.
    pub(super) fn new(template: &read::Rule, application: &Application) -> Self {
        let mut bindings = Self::default();
        for (parameter, argument) in template.parameters.iter().zip(&application.arguments) {
            let own = bindings.adopt(argument, &parameter.text);
            bindings.arguments.insert(parameter.text.clone(), own);
        }
        bindings
    }

    fn adopt(&mut self, argument: &Argument, parameter: &str) -> Argument {
        match argument {
            Argument::Flag(_) => {
                self.flags.push(parameter.to_owned());
                Argument::Flag(Flag::Own(self.flags.len() - 1))
            }
            Argument::Mention(_) => argument.clone(),
            Argument::Instance(Application { name, arguments }) => {
                let arguments =
                    arguments.iter().map(|inner| self.adopt(inner, parameter)).collect();
                Argument::Instance(Application { name: name.clone(), arguments })
            }
        }
    }

    pub(super) fn get(&self, parameter: &str) -> Option<&Argument> {
        self.arguments.get(parameter)
    }

    /// What a name or a literal means here. A parameter hides a rule or a token.
    pub(super) fn argument(&self, mention: &Mention) -> Argument {
        let bound = match mention {
            Mention::Name(name) => self.get(&name.text),
            _ => None,
        };
        bound.cloned().unwrap_or_else(|| Argument::Mention(mention.clone()))
    }

    pub(super) fn instance(
        &self,
        written: &read::Instance,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Argument> {
        let name = &written.name;
        if self.get(&name.text).is_some() {
            let error =
                Diagnostic::error(format!("the parameter `{}` takes no arguments", name.text));
            diagnostics.push(error.at(name.span));
            return None;
        }

        let mut arguments = Vec::new();
        for argument in &written.arguments {
            arguments.push(match argument {
                read::Argument::Instance(inner) => self.instance(inner, diagnostics)?,
                read::Argument::Mention(mention) => match fixed_flag(mention) {
                    Some(value) => Argument::Flag(Flag::Fixed(value)),
                    None => self.argument(mention),
                },
            });
        }
        Some(Argument::Instance(Application { name: name.clone(), arguments }))
    }
}

fn fixed_flag(mention: &Mention) -> Option<bool> {
    let Mention::Name(name) = mention else { return None };
    name.text.parse().ok()
}

impl Argument {
    /// All in it, in the order written.
    pub(super) fn flags(&self) -> Vec<Flag> {
        match self {
            Self::Flag(flag) => vec![*flag],
            Self::Mention(_) => Vec::new(),
            Self::Instance(application) => {
                application.arguments.iter().flat_map(Self::flags).collect()
            }
        }
    }
}

impl Application {
    pub(super) fn size(&self) -> usize {
        let size = |argument: &Argument| match argument {
            Argument::Instance(inner) => inner.size(),
            _ => 1,
        };
        1 + self.arguments.iter().map(size).sum::<usize>()
    }

    /// `flag` stands for each flag. Without it they are left out.
    pub(super) fn spell(&self, flag: Option<&str>) -> String {
        let spell = |argument: &Argument| match argument {
            Argument::Flag(_) => flag.map(str::to_owned),
            Argument::Mention(Mention::Name(name)) => Some(name.text.clone()),
            Argument::Mention(Mention::Literal(literal, _)) => Some(literal.quoted()),
            Argument::Mention(Mention::End(_)) => Some("$".to_owned()),
            Argument::Instance(inner) => Some(inner.spell(flag)),
        };
        let arguments = Vec::from_iter(self.arguments.iter().filter_map(spell));
        if arguments.is_empty() {
            return self.name.text.clone();
        }
        format!("{}<{}>", self.name.text, arguments.join(", "))
    }

    pub(super) fn identifier(&self) -> String {
        let mut words = vec![self.name.text.clone()];
        for argument in &self.arguments {
            match argument {
                Argument::Mention(Mention::Name(name)) => words.push(name.text.clone()),
                Argument::Mention(Mention::Literal(literal, _)) => words.push(literal.text.clone()),
                Argument::Instance(inner) => words.push(inner.identifier()),
                Argument::Flag(_) | Argument::Mention(Mention::End(_)) => {}
            }
        }
        words.join("_")
    }
}
