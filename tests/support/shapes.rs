//! Texts at and past the stated limits. Each is some definitions and an expression, apart.

pub struct Shape {
    pub definitions: String,
    pub result: String,
}

impl Shape {
    pub fn program(&self) -> String {
        format!("{}\n{}", self.definitions, self.result)
    }

    /// The text of a module whose `answer` shows the result.
    pub fn module(&self) -> String {
        format!("{}\npub {{define {{answer}} {{format \"{{}}\" {}}}}}", self.definitions, self.result)
    }
}

fn shape(definitions: impl Into<String>, result: impl Into<String>) -> Shape {
    Shape { definitions: definitions.into(), result: result.into() }
}

/// A line for each number below `count`, with that number for `%` and the next for `^`.
fn lines(count: usize, line: &str) -> String {
    (0..count)
        .map(|at| line.replace('%', &at.to_string()).replace('^', &(at + 1).to_string()) + "\n")
        .collect()
}

fn nest(depth: usize, open: &str, inside: &str, close: &str) -> String {
    [&open.repeat(depth), inside, &close.repeat(depth)].concat()
}

const DOUBLE: &str = "{define {f0 x} {Pair x x}}";

pub fn brackets(depth: usize) -> Shape {
    shape("", nest(depth, "{succ ", "0", "}"))
}

pub fn squaring_types() -> Shape {
    shape(DOUBLE.to_owned() + &lines(12, "{define {f^ x} {f% {f% x}}}"), "{f12 1}")
}

pub fn doubling_instances() -> Shape {
    shape("{define f0 {fun {x} x}}".to_owned() + &lines(40, "{define f^ {Pair f% f%}}"), "1")
}

pub fn errors(count: usize) -> Shape {
    shape("", format!("{{list {}}}", lines(count, "unknown%")))
}

pub fn long_let(count: usize) -> Shape {
    shape("", format!("{{let {{[x0 0] {}}} x{count}}}", lines(count, "[x^ {+ x% 1}]")))
}

pub fn long_list(count: usize) -> Shape {
    shape("", format!("{{length {{list {}}}}}", lines(count, "%")))
}

pub fn chain_of_functions(count: usize) -> Shape {
    shape(
        "{define {f0 x} x}".to_owned() + &lines(count, "{define {f^ x} {+ 1 {f% x}}}"),
        format!("{{f{count} 0}}"),
    )
}

/// Each needs the next, so none can be computed in the order written.
pub fn chain_of_values(count: usize) -> Shape {
    shape(lines(count, "{define v% {+ 1 v^}}") + &format!("{{define v{count} 0}}"), "v0")
}

pub fn boolean_fields(count: usize) -> Shape {
    shape(
        format!("{{define-record Flags {}}}", lines(count, "[f% : Boolean false]")),
        format!("{{cases {{Flags}} {} [_ {count}]}}", lines(count, "[{Flags f%: true} %]")),
    )
}

/// Texts that must work, and the Number that each gives.
pub fn wide() -> Vec<(Shape, usize)> {
    vec![
        (long_let(50_000), 50_000),
        (long_list(200_000), 200_000),
        (chain_of_functions(20_000), 20_000),
        (chain_of_values(20_000), 20_000),
        (boolean_fields(30), 30),
    ]
}

/// Recursions with many parameters, arms, variants or fields. Each gives 0.
pub fn wide_recursions() -> Vec<(Shape, usize)> {
    let counting = |arm: &str| {
        let arms = lines(1_000, arm);
        shape(format!("{{define {{f n k}} {{cond [{{<= n 0}} 0] {arms} [else 0]}}}}"), "{f 3 1}")
    };
    let over = |variants: String, clauses: String| {
        let function = format!("{{define {{f t}} {{cases t [E 0] {clauses}}}}}");
        shape(format!("{{define-type T [E] {variants}}} {function}"), "{f E}")
    };
    let names = lines(300, "a%");
    let passing = format!("{{define {{f n {names}}} {{if {{<= n 0}} 0 {{f {{- n 1}} {names}}}}}}}");
    let shapes = [
        shape(passing, format!("{{f 3 {}}}", lines(300, "%"))),
        counting("[{= k %} {f {- n 1} k}]"),
        counting("[{< n ^} {f {- n 1} k}]"),
        counting("[{= n ^} {f {/ n 2} k}]"),
        over(lines(1_000, "[V% T T]"), lines(1_000, "[{V% a b} {+ {f a} {f b}}]")),
        over(format!("[N {}]", lines(300, "T")), format!("[{{N {names}}} {{+ {}}}]", lines(300, "{f a%}"))),
    ];
    shapes.into_iter().map(|shape| (shape, 0)).collect()
}

/// Texts that nest almost as deep as is allowed, and the Number that each gives.
pub fn deep() -> Vec<(Shape, usize)> {
    let types = nest(490, "(List ", "Number", ")");
    vec![
        (brackets(990), 990),
        (shape("", nest(990, "{if true ", "1", " 0}")), 1),
        (shape("", nest(490, "{with {x ", "1", "} x}")), 1),
        (shape("", nest(490, "{{fun {} ", "1", "}}")), 1),
        (shape("", nest(490, "{cases 1 [x ", "x", "]}")), 1),
        (shape("", nest(320, "{sum {map {fun {n} ", "n", "} {list 1}}}")), 1),
        (shape("", format!("{{length {{ann {} {types}}}}}", nest(490, "{list ", "1", "}"))), 1),
        (shape("", format!("{{cases None [{} 0] [_ 1]}}", nest(490, "{Some ", "1", "}"))), 1),
        (
            shape(
                format!("{{define {{f l}} {{cases l [{{list {}}} 0] [_ 1]}}}}", lines(2_000, "%")),
                format!("{{+ {}}}", "{f empty} ".repeat(2_000)),
            ),
            2_000,
        ),
    ]
}

/// Texts past a limit, and words of the error that names it.
pub fn too_large() -> Vec<(Shape, &'static str)> {
    let record = |field: &str| format!("{{define-record R {}}}", lines(3_000, field));
    let variants = format!("{{define-type T [E] {}}}", lines(3_000, "[V% [x : Number]]"));
    let big = format!("{DOUBLE} {{define big {}}}", nest(12, "{f0 ", "1", "}"));
    let permuting = format!(
        "{{define {{f n {0}}} {{if {{<= n 0}} 0 {{+ {{f {{- n 1}} a1 a0 {1}}} {{f {{- n 1}} {2} a0}}}}}}}}",
        lines(12, "a%"),
        lines(12, "a%").replace("a0\na1\n", ""),
        lines(11, "a^")
    );
    let coverage = shape(
        format!("{{define-record R {}}}", lines(40, "[a% : Boolean true] [b% : Boolean true]")),
        format!(
            "{{cases {{R}} {} [{{R a39: true b39: true}} 0] [_ 0]}}",
            lines(40, "[{R a%: true b%: true} 0]")
        ),
    );
    let captures = format!(
        "{{let {{{}}} {}}}",
        lines(8_000, "[x% {+ 1 1}]"),
        nest(300, "{with {_ {fun {} ", &format!("{{+ {}}}", lines(8_000, "x%")), "}} 1}")
    );
    vec![
        (shape(" ".repeat(16 << 20), "1"), "longer than 16 MiB"),
        (brackets(200_000), "nested more than 1000 deep"),
        (shape("", "{".repeat(200_000)), "nested more than 1000 deep"),
        (shape("", format!("x{}", ".a".repeat(200_000))), "nested more than 1000 deep"),
        (
            shape("", format!("{{ann 1 ({}Number)}}", "Number -> ".repeat(200_000))),
            "nested more than 500 deep",
        ),
        (
            shape("{define v0 1}".to_owned() + &lines(600, "{define v^ {list v%}}"), "1"),
            "nested more than 500 deep",
        ),
        (squaring_types(), "more than 20000 parts"),
        (doubling_instances(), "too much work to check"),
        (errors(10_000), "more than 200 errors"),
        (shape("", format!("{{format \"{}\"}}", "{unknown}".repeat(10_000))), "more than 200 errors"),
        (shape(big.clone() + &lines(3_000, "{define a% big}"), "1"), "too much work to check"),
        (shape(big + &lines(200, "pub {define a% big}"), "1"), "too much work to check"),
        (shape(record("[f% : Number 1]") + &lines(3_000, "{define r% {R}}"), "1"), "too much work to check"),
        (shape("", nest(450, "{rec {a ", &long_list(20_000).result, "} 1}")), "too much work to check"),
        (coverage, "missing cases"),
        (shape(permuting, "1"), "to prove finite"),
        (shape(variants, format!("{{fun {{t : T}} {{+ {}}}}}", "t.x ".repeat(3_000))), "too much code"),
        (
            shape(
                record("[f% : Number]"),
                format!("{{fun {{r}} {{list {}}}}}", "{update r f0: 1} ".repeat(3_000)),
            ),
            "too much code",
        ),
        (shape("", captures), "too much code"),
    ]
}
