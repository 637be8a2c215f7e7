//! `program N FILE` runs the Nth lexer on each input in the file, which is its length, a line end and its text.

macro_rules! lexers {
    ($($name:ident,)*) => {
        $(mod $name;)*

        const LEXERS: &[fn(&str) -> Vec<(usize, usize)>] = &[$(|source| {
            $name::tokenize(source).map(|token| (token.kind() as usize, token.text().len())).collect()
        },)*];
    };
}

fn main() {
    let arguments: Vec<String> = std::env::args().collect();
    let lexer = LEXERS[arguments[1].parse::<usize>().unwrap()];
    let inputs = std::fs::read_to_string(&arguments[2]).unwrap();
    let mut rest = inputs.as_str();
    while let Some((length, after)) = rest.split_once('\n') {
        let input;
        (input, rest) = after.split_at(length.parse().unwrap());
        println!("{:?}", lexer(input));
    }
}
