//! What the parameters of a rule stand for in one of its instances.

use std::rc::Rc;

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
    Group(Group),
}

/// A group means what it does in the rule where it is written.
#[derive(Clone)]
pub(super) struct Group {
    pub written: Rc<read::Group>,
    /// The parameters of that rule which it names.
    captured: Vec<(String, Argument)>,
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
            Argument::Group(group) => {
                let mut group = group.clone();
                for (_, inner) in &mut group.captured {
                    *inner = self.adopt(inner, parameter);
                }
                Argument::Group(group)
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
                read::Argument::Group(group) => Argument::Group(self.group(group)),
                read::Argument::Mention(mention) => match fixed_flag(mention) {
                    Some(value) => Argument::Flag(Flag::Fixed(value)),
                    None => self.argument(mention),
                },
            });
        }
        Some(Argument::Instance(Application { name: name.clone(), arguments }))
    }

    fn group(&self, written: &read::Group) -> Group {
        let mut captured: Vec<(String, Argument)> = Vec::new();
        for mention in &written.mentions {
            if let Mention::Name(Text { text, .. }) = mention
                && let Some(argument) = self.get(text)
                && captured.iter().all(|(name, _)| name != text)
            {
                captured.push((text.clone(), argument.clone()));
            }
        }
        Group { written: Rc::new(written.clone()), captured }
    }
}

impl Group {
    pub(super) fn bindings(&self) -> Bindings {
        Bindings { arguments: self.captured.iter().cloned().collect(), flags: Vec::new() }
    }

    /// What each of its names and literals means.
    fn mentioned(&self) -> Vec<Argument> {
        let bindings = self.bindings();
        self.written.mentions.iter().map(|mention| bindings.argument(mention)).collect()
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
            Self::Group(group) => group.captured.iter().flat_map(|(_, it)| it.flags()).collect(),
        }
    }

    /// That of a group bounds how deep it nests, and how often others are filled into it.
    fn size(&self) -> usize {
        match self {
            Self::Flag(_) | Self::Mention(_) => 1,
            Self::Instance(application) => application.size(),
            Self::Group(group) => {
                let mut inner = group.mentioned();
                inner.retain(|argument| matches!(argument, Self::Instance(_) | Self::Group(_)));
                group.written.depth + inner.iter().map(Self::size).sum::<usize>()
            }
        }
    }

    fn spell(&self, flag: Option<&str>) -> Option<String> {
        match self {
            Self::Flag(_) => flag.map(str::to_owned),
            Self::Mention(Mention::Name(name)) => Some(name.text.clone()),
            Self::Mention(Mention::Literal(literal, _)) => Some(literal.quoted()),
            Self::Mention(Mention::End(_)) => Some("$".to_owned()),
            Self::Instance(inner) => Some(inner.spell(flag)),
            Self::Group(Group { written, captured }) => {
                let mut text = written.text.replace(['\r', '\n'], " ");
                for (name, argument) in captured {
                    text.extend(argument.spell(flag).map(|it| format!(" with {name} = {it}")));
                }
                Some(text)
            }
        }
    }

    /// What it adds to the names in Rust.
    fn words(&self) -> Vec<String> {
        match self {
            Self::Mention(Mention::Name(name)) => vec![name.text.clone()],
            Self::Mention(Mention::Literal(literal, _)) => vec![literal.text.clone()],
            Self::Instance(inner) => vec![inner.identifier()],
            Self::Group(group) => group.mentioned().iter().flat_map(Self::words).collect(),
            Self::Flag(_) | Self::Mention(Mention::End(_)) => Vec::new(),
        }
    }
}

impl Application {
    pub(super) fn size(&self) -> usize {
        1 + self.arguments.iter().map(Argument::size).sum::<usize>()
    }

    /// `flag` stands for each flag. Without it they are left out.
    pub(super) fn spell(&self, flag: Option<&str>) -> String {
        let arguments = Vec::from_iter(self.arguments.iter().filter_map(|it| it.spell(flag)));
        if arguments.is_empty() {
            return self.name.text.clone();
        }
        format!("{}<{}>", self.name.text, arguments.join(", "))
    }

    pub(super) fn identifier(&self) -> String {
        let mut words = vec![self.name.text.clone()];
        words.extend(self.arguments.iter().flat_map(Argument::words));
        words.join("_")
    }
}
