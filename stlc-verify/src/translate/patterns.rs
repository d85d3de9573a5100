//! Patterns, and the `match`es that they are put in.

use proc_macro2::Span;
use syn::punctuated::Punctuated;
use syn::{Expr, Lit, Pat, PatIdent, PatSlice, Path, RangeLimits, Token};

use super::Translator;
use super::flow::{Atom, with_variables};
use super::paths::Value;
use super::places::{Kind, Place, Step, Variable, member_name};
use crate::arrays;
use crate::names::{Meaning, Namespace, word};
use crate::program::Question;
use crate::report::{Result, SKIP, ends, refuse};
use crate::ty::{Head, Ty, construct, tuple};

#[derive(Default)]
pub(super) struct Pattern {
    pub(super) text: String,
    pub(super) variables: Vec<Variable>,
    /// A pattern such as `[a, .., z]` depends on the array's length. So `text` binds the array to a name, and these pairs of a
    /// term and a pattern are matched afterwards.
    later: Vec<(String, String)>,
    /// Whether the scrutinee may be a `&mut`.
    is_exclusive: bool,
    /// The place that the part which is being read is matched against, if that is known and can be assigned.
    place: Option<Place>,
    /// Whether a `|` binds a variable, so that a guard may be tried with more than one value of it.
    pub(super) binds_in_two_ways: bool,
}

impl Pattern {
    /// Its variables, as a term or as a pattern.
    pub(super) fn bound(&self) -> String {
        with_variables("()", self.variables.iter().map(|variable| &variable.id))
    }

    pub(super) fn is_direct(&self) -> bool {
        self.later.is_empty()
    }

    /// The term that gives `Some` of the variables if `scrutinee` matches.
    pub(super) fn attempt(&self, scrutinee: &str) -> String {
        let steps = [(scrutinee.to_owned(), self.text.clone())].into_iter().chain(self.later.iter().rev().cloned());
        let wrap = |inner, (term, pattern)| format!("match ({term}) {{ {pattern} => {inner}, _ => None }}");
        steps.collect::<Vec<_>>().into_iter().rev().fold(format!("Some({})", self.bound()), wrap)
    }

    /// A scrutinee and a pattern of the calculus that together do what this pattern does on `scrutinee`.
    pub(super) fn on(&self, scrutinee: &str) -> (String, String) {
        match self.is_direct() {
            true => (scrutinee.to_owned(), self.text.clone()),
            false => (format!("({})", self.attempt(scrutinee)), format!("Some({})", self.bound())),
        }
    }
}

impl Translator<'_> {
    /// The value of a scrutinee, and its place.
    pub(super) fn scrutinee(&mut self, expr: &Expr) -> Result<(Atom, Place)> {
        let place = match expr {
            Expr::Reference(reference) if reference.mutability.is_some() => self.borrow(&reference.expr)?,
            _ => self.place(expr)?,
        };
        Ok((self.read(&place), place))
    }

    pub(super) fn pattern(&mut self, pat: &Pat, scrutinee: Option<&Place>) -> Result<Pattern> {
        let is_exclusive = scrutinee.is_some_and(|place| place.is_exclusive);
        let place = scrutinee.filter(|place| place.variable().is_some() && self.can_write(place)).cloned();
        let mut pattern = Pattern { is_exclusive, place, ..Pattern::default() };
        pattern.text = self.part(pat, &mut pattern)?;
        Ok(pattern)
    }

    /// `pat` without its annotation, and `value` with it.
    pub(super) fn annotated<'p>(&mut self, pat: &'p Pat, value: &str) -> Result<(&'p Pat, String)> {
        match pat {
            Pat::Type(typed) => Ok((&typed.pat, format!("({value}: {})", self.ty(&typed.ty)?))),
            _ => Ok((pat, value.to_owned())),
        }
    }

    /// Binds a pattern that always matches, and brings its variables into scope.
    pub(super) fn destructure(&mut self, pat: &Pat, value: &str, scrutinee: Option<&Place>) -> Result<()> {
        let (pat, value) = self.annotated(pat, value)?;
        let (pattern, place) = (self.pattern(pat, scrutinee)?, ends(pat));
        match pattern.is_direct() {
            true => self.bind_to(place, &format!("({})", pattern.text), &value),
            false => self.bind_to(place, &pattern.bound(), &format!("({}).unwrap()", pattern.attempt(&value))),
        }
        self.body.variables.extend(pattern.variables);
        Ok(())
    }

    fn part(&mut self, pat: &Pat, whole: &mut Pattern) -> Result<String> {
        match pat {
            Pat::Wild(_) => Ok("_".to_owned()),
            Pat::Paren(inner) => self.part(&inner.pat, whole),
            Pat::Reference(inner) if inner.mutability.is_none() => self.part_at(None, &inner.pat, whole),
            Pat::Ident(name) => self.name_pattern(name, whole),
            Pat::Lit(literal) => self.literal_pattern(&literal.lit),
            Pat::Path(path) => {
                let value = self.value(path.qself.as_ref(), &path.path)?;
                self.path_pattern(&path.path, value, &[])
            }
            Pat::Range(range) => {
                let mut end =
                    |end: &Option<Box<Expr>>| end.as_ref().map_or(Ok(String::new()), |end| self.range_end(end));
                let dots = if matches!(range.limits, RangeLimits::Closed(_)) { "..=" } else { ".." };
                let (low, high) = (end(&range.start)?, end(&range.end)?);
                Ok(match (code_point(&low), code_point(&high)) {
                    (None, None) => format!("({low}{dots}{high})"),
                    (first, last) => format!("Char({}{dots}{})", first.unwrap_or(&low), last.unwrap_or(&high)),
                })
            }
            Pat::Or(or) => {
                let (later, variables) = (whole.later.len(), whole.variables.len());
                let cases = or.cases.iter().map(|case| self.part_at(None, case, whole)).collect::<Result<Vec<_>>>()?;
                whole.binds_in_two_ways |= whole.variables.len() > variables;
                match whole.later.len() == later {
                    true => Ok(format!("({})", cases.join(" | "))),
                    false => refuse(or, "an array's `..` within `|`", "give each alternative an arm of its own"),
                }
            }
            Pat::Tuple(parts) => self
                .parts(&parts.elems, whole, &|at| Some(Step::Field(at.to_string(), parts.paren_token.span.join())))
                .map(|parts| if parts == [".."] { "_".to_owned() } else { tuple(&parts) }),
            Pat::TupleStruct(data) => {
                let value = self.value(data.qself.as_ref(), &data.path)?;
                let steps = match &value {
                    Value::Constructor(ty, index) => self.payloads(ty.head, *index, data.paren_token.span.join()),
                    _ => Vec::new(),
                };
                let fields = self.parts(&data.elems, whole, &|at| steps.get(at).cloned())?;
                self.path_pattern(&data.path, value, &fields)
            }
            Pat::Struct(data) => {
                let (ty, index) = self.braced(data.qself.as_ref(), &data.path)?;
                let names = self.constructor(ty.head, index).1;
                let mut fields = vec!["_".to_owned(); names.len()];
                let steps = self.payloads(ty.head, index, data.brace_token.span.join());
                for field in &data.fields {
                    let position = field_position(&names, &field.member)?;
                    fields[position] = self.part_at(Some(steps[position].clone()), &field.pat, whole)?;
                }
                self.path_pattern(&data.path, Value::Constructor(ty, index), &fields)
            }
            Pat::Slice(array) => self.array_pattern(array, whole),
            Pat::Rest(_) => refuse(pat, "a name for the rest of an array", "name each element that is needed"),
            _ => refuse(pat, "this kind of pattern", SKIP),
        }
    }

    /// A part of a pattern, whose place is one `step` further, or is not known.
    fn part_at(&mut self, step: Option<Step>, pat: &Pat, whole: &mut Pattern) -> Result<String> {
        let place = whole.place.as_ref().zip(step).map(|(place, step)| place.part(step));
        let outer = std::mem::replace(&mut whole.place, place);
        let text = self.part(pat, whole);
        whole.place = outer;
        text
    }

    /// `step` leads to the part at a position. After a `..` the positions are not known.
    fn parts(
        &mut self,
        parts: &Punctuated<Pat, Token![,]>,
        whole: &mut Pattern,
        step: &dyn Fn(usize) -> Option<Step>,
    ) -> Result<Vec<String>> {
        let known = parts.iter().take_while(|pat| !matches!(pat, Pat::Rest(_))).count();
        let each = parts.iter().enumerate().map(|(at, pat)| match pat {
            Pat::Rest(_) => Ok("..".to_owned()),
            _ => self.part_at(step(at).filter(|_| at < known), pat, whole),
        });
        each.collect()
    }

    /// The step to each field of a struct or a variant.
    fn payloads(&self, head: Head, index: usize, span: Span) -> Vec<Step> {
        let (name, fields) = self.constructor(head, index);
        let step = |position| Step::Payload { constructor: name.clone(), count: fields.len(), position, span };
        (0..fields.len()).map(step).collect()
    }

    fn array_pattern(&mut self, written: &PatSlice, whole: &mut Pattern) -> Result<String> {
        let (mut elements, span) = (self.parts(&written.elems, whole, &|_| None)?, written.bracket_token.span.join());
        let Some(before) = elements.iter().position(|element| element == "..") else {
            return self.array(written, &elements);
        };
        elements.remove(before);
        let (name, ends) = (format!("t{}", self.fresh()), self.ask(Question::Ends(before, elements.len() - before)));
        whole.later.push((format!("{}{ends}({name})", self.mark([span; 2])), tuple(&elements)));
        Ok(name)
    }

    /// The array of `elements`, which are terms or patterns.
    pub(super) fn array(&mut self, written: &dyn quote::ToTokens, elements: &[String]) -> Result<String> {
        self.admit_array(written, elements.len()).map(|()| arrays::of(elements))
    }

    fn name_pattern(&mut self, pat: &PatIdent, whole: &mut Pattern) -> Result<String> {
        let (name, path) = (word(&pat.ident), Path::from(pat.ident.clone()));
        let is_imported = [&self.module.scope]
            .into_iter()
            .chain(&self.item.scopes)
            .any(|it| it.get(Namespace::Value, &name).is_some());
        match self.resolve(std::slice::from_ref(&name), Namespace::Value).0 {
            _ if name == "self" => return refuse(pat, "`self` as a pattern", "use another name"),
            Meaning::Function(_) => {}
            // Rust would compare with a constant of this name, if there were one around.
            Meaning::Outside if !is_imported && !name.starts_with(char::is_uppercase) => {}
            Meaning::Library(_) | Meaning::Skipped
                if !name.contains(char::is_uppercase) && self.is_no_constant(&name) => {}
            _ => return self.value(None, &path).and_then(|value| self.path_pattern(&path, value, &[])),
        }
        self.program.bindings.insert(name.clone());
        let origin = whole.place.clone().filter(|_| pat.subpat.is_none());
        let kind = match (&pat.by_ref, &pat.mutability) {
            (Some(_), Some(_)) if origin.is_some() => Kind::Lent,
            (Some(_), Some(_)) => return refuse(pat, "a `ref mut` here", "bind a copy, and assign a whole new value"),
            (None, None) if whole.is_exclusive && origin.is_some() => Kind::Lent,
            _ if whole.is_exclusive => Kind::Aliased,
            (None, Some(_)) => Kind::Mutable,
            _ => Kind::Immutable,
        };
        // The alternatives of a `|` bind the same variables.
        let mut variable = self.new_variable(Some(&pat.ident), kind);
        variable.origin = origin.filter(|_| kind == Kind::Lent).map(Box::new);
        variable.origin.iter().try_for_each(|place| place.admit_name(pat))?;
        let id = match whole.variables.iter().find(|earlier| earlier.name == name) {
            Some(earlier) if earlier.has_hygiene_of(&variable) => earlier.id,
            Some(_) => {
                return refuse(pat, "a name that two macro expansions use", "give one of the variables another name");
            }
            None => {
                whole.variables.push(variable);
                self.names
            }
        };
        match &pat.subpat {
            Some((_, inner)) => Ok(format!("(v{id} @ {})", self.part_at(None, inner, whole)?)),
            None => Ok(format!("v{id}")),
        }
    }

    /// Whether a name in lower case, which is from `core` or is left out, is known to be no constant.
    fn is_no_constant(&self, name: &str) -> bool {
        let is_function = |it: &crate::module::Function<'_>| it.owner.is_none() && word(&it.signature.ident) == name;
        let mut meanings = [&self.module.scope].into_iter().chain(&self.item.scopes).flat_map(|it| it.values(name));
        meanings.all(|meaning| match meaning {
            Meaning::Library(path) => !path.contains(char::is_uppercase),
            Meaning::Function(_) | Meaning::Skipped => self.module.functions.iter().any(is_function),
            _ => false,
        })
    }

    fn path_pattern(&mut self, path: &Path, value: Value, fields: &[String]) -> Result<String> {
        let is_open = |ty: &Ty| matches!(ty.head, Head::Unknown | Head::Generic(_));
        match value {
            Value::Constant(text) if fields.is_empty() => Ok(text),
            Value::Constructor(ty, index) if ty.parts.iter().all(is_open) => {
                let (name, names) = self.constructor(ty.head, index);
                Ok(construct(&name, if names.is_empty() { &[] } else { fields }))
            }
            Value::Constructor(..) => refuse(path, "generic arguments in a pattern", "name the type without them"),
            _ => self.unknown(path, &Meaning::Library(String::new())),
        }
    }

    fn literal_pattern(&mut self, literal: &Lit) -> Result<String> {
        match literal {
            Lit::Int(number) => {
                let ty = self.suffix(number)?;
                Ok(number.base10_digits().to_owned() + &ty.map(|ty| ty.to_string()).unwrap_or_default())
            }
            Lit::Byte(byte) => Ok(format!("{}u8", byte.value())),
            Lit::ByteStr(bytes) => {
                self.array(bytes, &bytes.value().iter().map(|it| format!("{it}u8")).collect::<Vec<_>>())
            }
            _ => self.literal(literal, false),
        }
    }

    fn range_end(&mut self, end: &Expr) -> Result<String> {
        match end {
            Expr::Lit(literal) => self.literal_pattern(&literal.lit),
            Expr::Path(path) => {
                let value = self.value(path.qself.as_ref(), &path.path)?;
                self.path_pattern(&path.path, value, &[])
            }
            _ => refuse(end, "this end of a range", "write a literal or a constant"),
        }
    }
}

/// The number within a pattern that is one `char`.
fn code_point(pattern: &str) -> Option<&str> {
    pattern.strip_prefix("Char(")?.strip_suffix(')')
}

pub(super) fn field_position(names: &[String], member: &syn::Member) -> Result<usize> {
    let name = member_name(member);
    let position = names.iter().position(|field| *field == name);
    position.map_or_else(|| refuse(member, &format!("`{name}`, which is no field here"), "correct the name"), Ok)
}
