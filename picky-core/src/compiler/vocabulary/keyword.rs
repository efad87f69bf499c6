//! The reserved names, and the shapes of their forms.

macro_rules! keywords {
    ($($variant:ident $name:literal $($alias:literal)* => $usage:literal,)*) => {
        /// The name of a special form. No program may bind one, but for `define-rule` and `claim`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Keyword {
            $(#[doc = concat!("`", $usage, "`")] $variant,)*
        }

        impl Keyword {
            /// Every keyword.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The reserved name with this spelling.
            pub fn named(name: &str) -> Option<Self> {
                let keyword = match name {
                    $($name $(| $alias)* => Self::$variant,)*
                    _ => return None,
                };
                (!matches!(keyword, Self::DefineRule | Self::Claim)).then_some(keyword)
            }

            /// Its usual spelling.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }

            /// How its form is written.
            pub fn usage(self) -> &'static str {
                match self {
                    $(Self::$variant => $usage,)*
                }
            }
        }
    };
}

keywords! {
    Fun "fun" "lambda" "λ" => "{fun {x y : Type} body}",
    Call "call" => "{call function argument …}",
    With "with" => "{with {name value} body}",
    Let "let" => "{let {[name value] …} body}",
    Rec "rec" => "{rec {name value} body}",
    If "if" => "{if test then otherwise}",
    If0 "if0" => "{if0 number then otherwise}",
    Cond "cond" => "{cond [test result] … [else result]}",
    Else "else" => "{cond [test result] … [else result]}",
    And "and" => "{and test …}",
    Or "or" => "{or test …}",
    Ann "ann" => "{ann expression Type}",
    WithType "with-type" => "{with-type {Name [Variant field …] …} body}",
    Cases "cases" => "{cases value [pattern result] …}",
    Define "define" => "{define name value}` or `{define {name parameter …} body}",
    DefineType "define-type" => "{define-type Name [Variant field …] …}",
    DefineRecord "define-record" => "{define-record Name [field : Type] …}",
    DefineRule "define-rule" => "pub {define-rule {Name parameter : Type …} : Type}",
    Claim "claim" => "{claim {name parameter : Type …} body}",
    Import "import" => "{import \"path.picky\"}",
    Extern "extern" => "{extern {name parameter : Type …} : Type}",
    Pub "pub" => "pub {define …}",
}
