//! The macros that turn one definition into a type, its codecs and its schema entry.
//!
//! A field is `name: Type`, then `[since N]` if version `N` of the schema added it, then `= value` if
//! JSON may leave it out. To keep every older program and journal working, only ever add a field at
//! the end of a message's fields or groups, and never change a block.

/// The first expression, or the second if there is no first.
macro_rules! or {
    ($given:expr, $otherwise:expr) => {
        $given
    };
    (, $otherwise:expr) => {
        $otherwise
    };
}

/// Takes one field out of a JSON object.
macro_rules! json_field {
    ($object:ident, $field:ident) => {
        $object.required(stringify!($field))?
    };
    ($object:ident, $field:ident, $default:expr) => {
        $object.optional(stringify!($field))?.unwrap_or($default)
    };
}

/// A struct that later versions can add fields to.
macro_rules! extensible {
    ($(#[doc = $doc:literal])+ $name:ident $(<$life:lifetime>)? {
        $($(#[doc = $field_doc:literal])+ $field:ident: $type:ty $(= $default:expr)?,)*
    }) => {
        $(#[doc = $doc])+
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub struct $name $(<$life>)? {
            $($(#[doc = $field_doc])+ pub $field: $type,)*
            /// Makes `..Default::default()` necessary, so that a new field breaks no program.
            #[doc(hidden)]
            pub __later_fields: (),
        }

        impl $(<$life>)? Default for $name $(<$life>)? {
            #[inline(always)]
            fn default() -> Self {
                Self { $($field: or!($($default)?, Default::default()),)* __later_fields: () }
            }
        }

        impl $(<$life>)? std::fmt::Debug for $name $(<$life>)? {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.debug_struct(stringify!($name))$(.field(stringify!($field), &self.$field))*.finish()
            }
        }
    };
}

/// Fields that several messages or a group's entries share.
///
/// The schema has a `nested` block's fields under its name (`bid_price`) and JSON has it as an object
/// of its own. An `inline` block's fields stand among those around it in both.
macro_rules! block {
    ($(#[doc = $doc:literal])+ $layout:ident $name:ident {
        $($(#[doc = $field_doc:literal])+ $field:ident: $type:ty $(= $default:expr)?,)+
    }) => {
        $(#[doc = $doc])+
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct $name {
            $($(#[doc = $field_doc])+ pub $field: $type,)+
        }

        impl Default for $name {
            #[inline(always)]
            fn default() -> Self {
                Self { $($field: or!($($default)?, Default::default()),)+ }
            }
        }

        const _: () = {
            use $crate::codec::{DecodeError, Field, JsonError, JsonObject, JsonWriter, Source, Target};
            use $crate::schema::Column;

            const NESTED: bool = matches!(stringify!($layout).as_bytes(), b"nested");

            impl Field for $name {
                const SIZE: usize = 0 $(+ <$type>::SIZE)+;

                #[inline(always)]
                fn put(&self, out: &mut [u8]) {
                    let mut out = Target(out);
                    $(out.put(&self.$field);)+
                }

                #[inline(always)]
                fn get(bytes: &[u8]) -> Result<Self, DecodeError> {
                    let mut source = Source::new(bytes, 0);
                    Ok(Self { $($field: source.take()?,)+ })
                }

                fn describe(outer: Column, out: &mut Vec<Column>) {
                    $(<$type>::describe(
                        outer.member(stringify!($field), concat!($($field_doc),+), NESTED),
                        out,
                    );)+
                }

                fn write_json(&self, key: &str, out: &mut JsonWriter<'_>) {
                    let fill = |out: &mut JsonWriter<'_>| {
                        $(self.$field.write_json(stringify!($field), out);)+
                    };
                    if NESTED { out.object(key, fill) } else { fill(out) }
                }

                fn read_json(key: &str, object: &mut JsonObject<'_>) -> Result<Option<Self>, JsonError> {
                    let read = |object: &mut JsonObject<'_>| {
                        Ok(Self { $($field: json_field!(object, $field $(, $default)?),)+ })
                    };
                    if NESTED { object.take_object(key, read) } else { read(object).map(Some) }
                }
            }
        };
    };
}

/// An enumeration. With `else Variant`, a number from a later version decodes as that variant;
/// without, it is an error.
macro_rules! words {
    ($(#[doc = $doc:literal])+ $name:ident: $repr:ident $(else $other:ident)? {
        $(#[doc = $first_doc:literal])+ $first_number:literal $first_word:literal $first:ident,
        $($(#[doc = $word_doc:literal])+ $number:literal $word:literal $variant:ident,)*
    }) => {
        words!(@all [$($doc)+] $name $repr [$($other)?] $first
            [$($first_doc)+] $first_number $first_word $first
            $([$($word_doc)+] $number $word $variant)*);
    };
    (@all [$($doc:literal)+] $name:ident $repr:ident [$($other:ident)?] $first:ident
        $([$($word_doc:literal)+] $number:literal $word:literal $variant:ident)+
    ) => {
        $(#[doc = $doc])+
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[repr($repr)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[doc = $word_doc])+ $variant = $number,)+
        }

        impl $name {
            /// Its stable name in JSON and in the schema.
            pub fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $word,)+ }
            }

            /// What it means, in a sentence or two.
            pub fn meaning(self) -> &'static str {
                match self { $(Self::$variant => concat!($($word_doc),+).trim_ascii(),)+ }
            }
        }

        #[allow(clippy::derivable_impls, reason = "the macro cannot mark the first variant alone")]
        impl Default for $name {
            #[inline(always)]
            fn default() -> Self {
                Self::$first
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                f.pad(self.as_str())
            }
        }

        impl std::str::FromStr for $name {
            type Err = $crate::ParseError;

            fn from_str(text: &str) -> Result<Self, Self::Err> {
                $(if text.trim().eq_ignore_ascii_case($word) { return Ok(Self::$variant); })+
                Err($crate::ParseError::new(text, format!("is not one of {}", [$($word),+].join(", "))))
            }
        }

        serde_as_text!($name);

        const _: () = {
            use $crate::codec::{DecodeError, Scalar};
            use $crate::schema::{Encoding, TypeInfo, Word};

            impl Scalar for $name {
                const TYPE: &'static TypeInfo = &TypeInfo {
                    name: stringify!($name),
                    doc: concat!($($doc),+),
                    encoding: Encoding::Words(size_of::<$repr>(), &[
                        $(Word { number: $number, name: $word, doc: concat!($($word_doc),+) },)+
                    ]),
                };

                #[inline(always)]
                fn store(&self, out: &mut [u8]) {
                    (*self as $repr).store(out);
                }

                #[inline(always)]
                fn load(bytes: &[u8]) -> Result<Self, DecodeError> {
                    let value = $repr::load(bytes)?;
                    let unknown = DecodeError::UnknownValue { kind: stringify!($name), value: value.into() };
                    match value {
                        $($number => Some(Self::$variant),)+
                        _ => or!($(Some(Self::$other))?, None),
                    }
                    .ok_or(unknown)
                }
            }
        };
    };
}

/// Lets config files hold a value as the text that it prints and parses.
macro_rules! serde_as_text {
    ($name:ty) => {
        impl serde::Serialize for $name {
            fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }

        impl<'de> serde::Deserialize<'de> for $name {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                String::deserialize(deserializer)?.parse().map_err(serde::de::Error::custom)
            }
        }
    };
}

/// A message: `id "json_name" Name [Route, lasting?] { fields } groups { groups }`.
macro_rules! message {
    ($(#[doc = $doc:literal])+ $id:literal $word:literal $name:ident $(<$life:lifetime>)?
        [$route:ident $(, $lasting:ident)?] {
            $($(#[doc = $field_doc:literal])+
            $field:ident: $type:ty $([since $since:literal])? $(= $default:expr)?,)*
        } $(groups {
            $($(#[doc = $group_doc:literal])+ $group:ident: $group_type:ty $([since $group_since:literal])?,)+
        })?
    ) => {
        extensible! {
            $(#[doc = $doc])+ $name $(<$life>)? {
                $($(#[doc = $field_doc])+ $field: $type $(= $default)?,)*
                $($($(#[doc = $group_doc])+ $group: $group_type,)+)?
            }
        }

        #[allow(unused, reason = "a message may lack fields or groups")]
        const _: () = {
            use $crate::codec::*;
            use $crate::schema::{Column, GroupInfo, Layout, MessageInfo, Route};

            const BLOCK_LEN: usize = 0 $(+ <$type as Field>::SIZE)*;

            impl<'a> Message<'a> for $name $(<$life>)? {
                const INFO: &'static MessageInfo = &MessageInfo {
                    id: $id,
                    name: $word,
                    type_name: stringify!($name),
                    doc: concat!($($doc),+),
                    route: Route::$route,
                    lasting: or!($(matches!(stringify!($lasting).as_bytes(), b"lasting"))?, false),
                    layout: || {
                        let mut layout = Layout::default();
                        $(<$type as Field>::describe(
                            Column::new(stringify!($field), concat!($($field_doc),+), or!($($since)?, 0)),
                            &mut layout.columns,
                        );)*
                        $($(
                            let (doc, since) = (concat!($($group_doc),+), or!($($group_since)?, 0));
                            let mut group = GroupInfo { name: stringify!($group), doc, since, columns: vec![] };
                            <$group_type as Repeating>::describe(&mut group.columns);
                            layout.groups.push(group);
                        )+)?
                        layout
                    },
                };

                #[inline(always)]
                fn encoded_len(&self) -> usize {
                    Header::SIZE + BLOCK_LEN $($(+ self.$group.encoded_len())+)?
                }

                #[inline(always)]
                fn encode_into(&self, out: &mut [u8]) {
                    let mut out = Target(out);
                    let mut block = Target(out.reserve(Header::SIZE + BLOCK_LEN));
                    Header::write($id, BLOCK_LEN, &mut block);
                    $(block.put(&self.$field);)*
                    $($(self.$group.put(&mut out);)+)?
                }

                #[inline(always)]
                fn decode(bytes: &'a [u8]) -> Result<Self, DecodeError> {
                    let (mut block, mut groups) = Header::split(bytes, $id)?;
                    let mut message = Self::default();
                    $(if block.has(or!($($since)?, 0)) {
                        message.$field = block.take()?;
                    })*
                    $($(if groups.has(or!($($group_since)?, 0)) {
                        message.$group = Repeating::get(&mut groups)?;
                    })+)?
                    Ok(message)
                }

                fn write_json(&self, out: &mut JsonWriter<'_>) {
                    $(self.$field.write_json(stringify!($field), out);)*
                    $($(self.$group.write_json(stringify!($group), out);)+)?
                }

                fn json_to_bytes(object: &mut JsonObject<'_>) -> Result<Vec<u8>, JsonError> {
                    let mut message = Self::default();
                    $(message.$field = json_field!(object, $field $(, $default)?);)*
                    let mut bytes = message.to_bytes();
                    bytes.truncate(Header::SIZE + BLOCK_LEN);
                    $($(<$group_type as Repeating>::json_to_bytes(stringify!($group), object, &mut bytes)?;)+)?
                    Ok(bytes)
                }
            }
        };
    };
}

/// An enum of messages, any of which can be decoded, encoded and written as JSON under `$tag`.
macro_rules! family {
    ($(#[doc = $doc:literal])+ $family:ident $tag:literal { $($name:ident $(<$life:lifetime>)?,)+ }) => {
        $(#[doc = $doc])+
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        // A plain tag in front: one hidden in a large variant's spare bits takes work to read.
        #[repr(u16)]
        #[allow(clippy::large_enum_variant, reason = "the hot path cannot box")]
        pub enum $family<'a> {
            $(#[doc = concat!("See [`", stringify!($name), "`].")] $name($name $(<$life>)?),)+
        }

        $(impl<'a> From<$name $(<$life>)?> for $family<'a> {
            #[inline]
            fn from(message: $name $(<$life>)?) -> Self {
                Self::$name(message)
            }
        })+

        const _: () = {
            use $crate::codec::{DecodeError, Header, JsonError, JsonObject, JsonWriter, Message};
            use $crate::schema::MessageInfo;

            #[allow(non_upper_case_globals, reason = "named after the messages, to be used as patterns")]
            mod id {
                $(pub(super) const $name: u16 = <super::$name as $crate::Message>::INFO.id;)+
            }

            impl<'a> $family<'a> {
                /// Every message of this kind.
                pub const ALL: &'static [&'static MessageInfo] = &[$(<$name as Message>::INFO,)+];

                /// Says which message `bytes` hold, from its header alone.
                #[inline]
                pub fn identify(bytes: &[u8]) -> Result<&'static MessageInfo, DecodeError> {
                    match Header::read(bytes)?.template {
                        $(id::$name => Ok(<$name as Message>::INFO),)+
                        other => Err(DecodeError::UnknownTemplate(other)),
                    }
                }

                /// Reads the binary form.
                // A copy of every message's decoder at each call would take the optimiser many minutes.
                #[inline(never)]
                pub fn decode(bytes: &'a [u8]) -> Result<Self, DecodeError> {
                    match Header::read(bytes)?.template {
                        $(id::$name => $name::decode(bytes).map(Self::$name),)+
                        other => Err(DecodeError::UnknownTemplate(other)),
                    }
                }

                /// What the schema says of this message.
                #[inline]
                pub fn info(&self) -> &'static MessageInfo {
                    match self { $(Self::$name(_) => <$name as Message>::INFO,)+ }
                }

                /// The number of bytes in the binary form.
                #[inline]
                pub fn encoded_len(&self) -> usize {
                    match self { $(Self::$name(message) => message.encoded_len(),)+ }
                }

                /// Appends the binary form to `out`.
                pub fn encode(&self, out: &mut Vec<u8>) {
                    match self { $(Self::$name(message) => message.encode(out),)+ }
                }

                #[doc = concat!("Adds the message's name, as `", $tag, "`, and its fields to a JSON object.")]
                pub fn write_json(&self, out: &mut JsonWriter<'_>) {
                    out.text($tag, self.info().name);
                    match self { $(Self::$name(message) => message.write_json(out),)+ }
                }

                /// Takes the fields of the message called `name` out of a JSON object, and returns its
                /// binary form.
                pub fn json_to_bytes(name: &str, object: &mut JsonObject<'_>) -> Result<Vec<u8>, JsonError> {
                    $(if name.trim().eq_ignore_ascii_case(<$name as Message>::INFO.name) {
                        return <$name as Message>::json_to_bytes(object);
                    })+
                    let names: Vec<_> = Self::ALL.iter().map(|info| info.name).collect();
                    let cause = format!("is not one of {}", names.join(", "));
                    Err(JsonError::new($crate::ParseError::new(name, cause).to_string()).within($tag))
                }
            }
        };
    };
}
