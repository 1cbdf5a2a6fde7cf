//! ASCII replacements for the editor's symbols, in a locale that is not UTF-8.

const FALLBACKS: [(&str, char); 24] = [
    ("─━−–—", '-'),
    ("│┃╷┊", '|'),
    ("╭╮╰╯┤┴", '+'),
    ("▸→", '>'),
    ("■█●◆", '#'),
    ("▲", '^'),
    ("▼", 'v'),
    ("·…", '.'),
    ("º", 'o'),
    ("²", '2'),
    ("×", 'x'),
    ("\u{a0}°", ' '),
    ("áàâãª", 'a'),
    ("éê", 'e'),
    ("í", 'i'),
    ("óôõ", 'o'),
    ("úü", 'u'),
    ("ç", 'c'),
    ("ÁÀÂÃ", 'A'),
    ("ÉÊ", 'E'),
    ("Í", 'I'),
    ("ÓÔÕ", 'O'),
    ("Ú", 'U'),
    ("Ç", 'C'),
];

pub fn ascii_fallback(symbol: char) -> char {
    const UPPER_DOTS: u32 = 0b0001_1011;
    match symbol {
        _ if symbol.is_ascii() => symbol,
        '\u{2800}'..='\u{28ff}' => {
            match [UPPER_DOTS, 0xff ^ UPPER_DOTS].map(|dots| u32::from(symbol) & dots != 0) {
                [false, false] => ' ',
                [true, false] => '\'',
                [false, true] => '.',
                [true, true] => ':',
            }
        }
        _ => FALLBACKS
            .iter()
            .find(|(symbols, _)| symbols.contains(symbol))
            .map_or('?', |(_, fallback)| *fallback),
    }
}
