package main

import (
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/files/script"
)

// action makes a command of a script's verb. Its required keys are arguments, and every key is also a flag, so
// 'luma deposit ALPHA AMD 500', '--member ALPHA' and 'member=ALPHA' all do.
func (a *app) action(name, verb, short string, examples ...string) *cobra.Command {
	return a.actionThen(name, verb, short, examples, func(l *live, line script.Line) error { return l.give(line.Command) })
}

func (a *app) actionThen(name, verbName, short string, examples []string, run func(*live, script.Line) error) *cobra.Command {
	verb := script.Find(verbName)
	cmd := &cobra.Command{Use: name, Short: short, Example: examplesOf(examples...)}
	for _, key := range verb.Keys() {
		usage := "`" + key.Hint + "`"
		if key.Required {
			cmd.Use += " " + key.Hint
			usage += ", in place of that argument"
		}
		cmd.Flags().String(key.Name, "", keyHelp(verbName, key.Name)+usage)
	}
	var line script.Line
	cmd.Args = func(cmd *cobra.Command, args []string) (err error) {
		line, err = verb.Read(arguments(cmd, verb.Keys(), args))
		return err
	}
	return a.change(cmd, func(l *live, _ []string) error { return run(l, line) })
}

func examplesOf(examples ...string) string { return "  luma " + strings.Join(examples, "\n  luma ") }

func keyHelp(verb, key string) string {
	help := map[string]string{
		"band percent":   "the band's width, or 0 for none",
		"band reference": "the price in its middle",
		"reference":      "the bank's reference, which is credited only once",
		"trader":         "one of the member's traders",
		"instrument":     "the instrument",
		"note":           "the bank's reason, say",
		"owner":          "the client, where it has several portfolios",
		"individual":     "whether the client is a natural person",
		"since":          "when the client came",
		"close-only":     "take only orders that reduce a position",
		"manual":         "have close-out wait for your word",
		"long-percent":   "the rate on a long position; 0 for the category's",
		"short-percent":  "the rate on a short position; 0 for the category's",
		"traders":        "its traders (default: one with the member's id)",
	}
	for _, name := range []string{verb + " " + key, key} {
		if text, ok := help[name]; ok {
			return text + ": "
		}
	}
	return ""
}

func arguments(cmd *cobra.Command, keys []script.Key, args []string) (given []script.Argument) {
	var plain []string
	for _, arg := range args {
		name, value, _ := strings.Cut(arg, "=")
		if name != arg && slices.ContainsFunc(keys, func(k script.Key) bool { return k.Name == name }) {
			given = append(given, script.Argument{Key: name, Value: value})
		} else {
			plain = append(plain, arg)
		}
	}
	for _, key := range keys {
		named := slices.ContainsFunc(given, func(a script.Argument) bool { return a.Key == key.Name })
		if flag := cmd.Flags().Lookup(key.Name); flag.Changed {
			given = append(given, script.Argument{Key: key.Name, Value: flag.Value.String()})
		} else if key.Required && !named && len(plain) > 0 {
			given, plain = append(given, script.Argument{Key: key.Name, Value: plain[0]}), plain[1:]
		}
	}
	for _, extra := range plain {
		given = append(given, script.Argument{Key: extra})
	}
	return given
}

var negativeNumber = regexp.MustCompile(`^-\d[\d.,]*$`)

// keepNegatives spells negative arguments with a true minus sign, so that they are not taken for flags.
func keepNegatives(args []string) []string {
	args = slices.Clone(args)
	for i, arg := range args {
		if i > 0 && negativeNumber.MatchString(arg) && !awaitsValue(args[i-1]) {
			args[i] = "−" + arg[1:]
		}
	}
	return args
}

func awaitsValue(arg string) bool {
	return strings.HasPrefix(arg, "--") && arg != "--json" && !strings.Contains(arg, "=")
}

// listing gives a command that lists things the commands that change them.
func listing(list *cobra.Command, singular string, subs ...*cobra.Command) *cobra.Command {
	list.Aliases = []string{singular}
	list.AddCommand(subs...)
	return list
}
