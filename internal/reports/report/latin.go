package report

import (
	"cmp"
	"regexp"
	"strings"
	"unicode/utf8"

	"github.com/luma-fx/luma/internal/core/letters"
)

// swiftReference matches what may stand in a reference's field: 35 characters of SWIFT's set X.
var swiftReference = regexp.MustCompile(`^[A-Za-z0-9/?:().,'+ -]{1,35}$`)

// swiftID replaces the one character of an id that the set X lacks, with one that no id has.
func swiftID(id string) string { return strings.ReplaceAll(id, "_", "+") }

// spellings has letters and marks, each followed by its Latin. It is written out, and not taken from a library, because
// signed reports must come out the same under every later release.
const spellings = smallLetters + marks

const smallLetters = `
	աa բb գg դd եe զz էe ըy թt ժzh իi լl խkh ծts կk հh ձdz ղgh ճch մm յy նn շsh ոo չch պp ջj ռr սs վv տt րr ցts ւv փp քk
	օo ֆf ևev
	аa бb вv гg дd еe ёe жzh зz иi йi кk лl мm нn оo пp рr сs тt уu фf хkh цts чch шsh щshch ъie ыy ь эe юiu яia
	іi їi єie ґg ўu ђd јj љlj њnj ћc џdz
	àa áa âa ãa äa åa æae çc èe ée êe ëe ìi íi îi ïi ðd ñn òo óo ôo õo öo øo ùu úu ûu üu ýy þth ÿy ßss
	āa ăa ąa ćc čc ďd đd ēe ėe ęe ěe ğg īi ıi łl ńn ňn őo œoe řr śs şs šs șs ţt țt ťt ūu ůu űu źz żz žz`

const marks = `
	«" »" “" ”" „" ‘' ’' –- —- ֊- −- №No …... ։. ․. ՝, ՚' ՛ ՜ ՞`

var latinOf = func() map[rune]string {
	all := map[rune]string{'\u00a0': " ", '\t': " ", '\n': " ", 'İ': "I"}
	for entry := range strings.FieldsSeq(spellings) {
		r, size := utf8.DecodeRuneInString(entry)
		all[r] = entry[size:]
		if capital := letters.Capital(r); capital != r && capital >= utf8.RuneSelf {
			all[capital] = strings.ToUpper(entry[size:])
		}
	}
	return all
}()

// Armenian writes one sound with two letters.
var armenianU = strings.NewReplacer("ու", "u", "Ու", "U", "ՈՒ", "U")

// latin writes a text in the characters that the usage rules allow in names and addresses, which are those of ASCII.
// Any other that has no spelling becomes a full stop.
func latin(s string) string {
	var b strings.Builder
	runes := []rune(" " + armenianU.Replace(s) + " ")
	for i := 1; i < len(runes)-1; i++ {
		before, r, after := runes[i-1], runes[i], runes[i+1]
		spelled, known := latinOf[r]
		switch {
		case ' ' <= r && r <= '~':
			spelled = string(r)
		case !known:
			spelled = "."
		case !isLetter(before) && isLetter(after):
			spelled = cmp.Or(armenianInitials[r], spelled)
		}
		if len(spelled) > 1 && isSmall(after) {
			spelled = spelled[:1] + strings.ToLower(spelled[1:])
		}
		b.WriteString(spelled)
	}
	return strings.TrimSpace(b.String())
}

// armenianInitials are spelled otherwise at the start of a word.
var armenianInitials = map[rune]string{'ե': "ye", 'Ե': "YE", 'ո': "vo", 'Ո': "VO"}

var capitals = letters.ToUpper(smallLetters) + "İ"

// isLetter goes by the table, since Unicode's own tables grow.
func isLetter(r rune) bool {
	return isSmall(r) || 'A' <= r && r <= 'Z' || r >= utf8.RuneSelf && strings.ContainsRune(capitals, r)
}

// isSmall reports whether r is a small letter of ASCII or of the table. Two of those have no capital.
func isSmall(r rune) bool {
	_, known := latinOf[r]
	return (known || r < utf8.RuneSelf) && (letters.Capital(r) != r || r == 'ß' || r == 'և')
}

// spellable reports whether latin loses nothing of a text.
func spellable(s string) bool {
	return !strings.ContainsFunc(s, func(r rune) bool {
		_, known := latinOf[r]
		return !known && (r < ' ' || r > '~')
	})
}
