//! A value for each of a method's keys.

use std::any::Any;
use std::cell::OnceCell;
use std::rc::Rc;

use super::{Key, Value};

/// What a user chooses to get a method: the method as such, and then its variants, each as a menu's id and the value
/// in it.
pub type Choices = &'static [(&'static str, &'static str)];

#[derive(Clone)]
pub struct Values {
    choices: Choices,
    list: Vec<(&'static Key, Value)>,
    /// The family's settings, once they have been read.
    settings: OnceCell<Rc<dyn Any>>,
}

impl Values {
    pub fn defaults(choices: Choices, keys: impl Iterator<Item = &'static Key>) -> Self {
        Self {
            choices,
            list: keys.map(|key| (key, key.default_value())).collect(),
            settings: OnceCell::new(),
        }
    }

    /// In the order of the method's keys.
    pub fn list(&self) -> &[(&'static Key, Value)] {
        &self.list
    }

    /// The values as a family's typed settings, which `read` makes once.
    pub fn settings<T: 'static>(&self, read: fn(&Reader) -> T) -> Rc<T> {
        let settings = self.settings.get_or_init(|| Rc::new(read(&Reader(self))));
        settings.clone().downcast().expect("a family has one type of settings")
    }

    /// Whether a key has the same value in both.
    pub fn agrees_with(&self, other: &Self, name: &str) -> bool {
        Reader(self).value(name) == Reader(other).value(name)
    }

    /// `tol`, which every method has.
    pub fn tolerance(&self) -> f64 {
        Reader(self).number("tol")
    }

    /// `maxIterations`, which every method has too.
    pub fn max_iterations(&self) -> usize {
        Reader(self).stopping().max_iterations
    }

    fn replace(&mut self, name: &str, new: impl FnOnce(&Key) -> Value) {
        if let Some((key, value)) = self.list.iter_mut().find(|(key, _)| key.name == name) {
            (*value, self.settings) = (new(key), OnceCell::new());
        }
    }

    /// Sets a key, if the method has it, without checking it against the others.
    pub fn set(&mut self, name: &str, new: Value) {
        self.replace(name, |_| new);
    }

    /// The same for a text that is known to be valid.
    pub fn set_text(&mut self, name: &str, text: &str) {
        self.replace(name, |key| key.parse(text).expect("the program's own values are valid"));
    }

    pub fn reset(&mut self, name: &str) {
        self.replace(name, Key::default_value);
    }
}

/// The values by their keys' names. Only the code that makes a family's settings gets one.
pub struct Reader<'a>(&'a Values);

impl Reader<'_> {
    pub fn value(&self, name: &str) -> Option<&Value> {
        self.0.list.iter().find(|(key, _)| key.name == name).map(|(_, value)| value)
    }

    /// The value in one of the menus that choose the method. Empty if the method has no such menu.
    pub fn choice(&self, menu: &str) -> &'static str {
        self.0.choices.iter().find(|(known, _)| *known == menu).map_or("", |(_, value)| value)
    }

    /// Empty if the key holds a word or is not one of this method's.
    pub fn numbers(&self, name: &str) -> &[f64] {
        if let Some(Value::Numbers(numbers)) = self.value(name) { numbers } else { &[] }
    }

    /// The value of a key of this method that always holds a number.
    pub fn number(&self, name: &str) -> f64 {
        self.numbers(name)[0]
    }

    /// Empty if the key holds numbers or is not one of this method's.
    pub fn word(&self, name: &str) -> &'static str {
        if let Some(Value::Word(word)) = self.value(name) { word } else { "" }
    }
}

/// Values, or something that holds them.
pub trait Keyed {
    fn values(&self) -> &Values;
}

impl Keyed for Values {
    fn values(&self) -> &Values {
        self
    }
}

impl PartialEq for Values {
    fn eq(&self, other: &Self) -> bool {
        self.list
            .iter()
            .map(|(key, value)| (key.name, value))
            .eq(other.list.iter().map(|(key, value)| (key.name, value)))
    }
}
