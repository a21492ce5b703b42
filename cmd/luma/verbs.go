package main

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"github.com/luma-fx/luma/internal/core/form"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/session"
)

// addVerbs gives each verb the commands that its declaration asks for.
func (a *app) addVerbs(root *cobra.Command) {
	for _, verb := range script.Verbs() {
		for path, examples := range verb.CLI {
			words := strings.Fields(path)
			last := len(words) - 1
			parent, rest, err := root.Find(words[:last])
			if err != nil || len(rest) > 0 {
				panic(fmt.Sprintf("the verb %s is under %q, and there is no such command", verb.Name, words[:last]))
			}
			cmd := a.verbCommand(words[last], verb)
			cmd.Example = examplesOf(withPath(path, examples)...)
			if parent == root {
				cmd.GroupID = string(verb.Section)
			}
			parent.AddCommand(cmd)
		}
	}
}

func withPath(path string, arguments []string) (examples []string) {
	for _, a := range arguments {
		examples = append(examples, strings.TrimSpace(path+" "+a))
	}
	return examples
}

// verbCommand makes a command of a script's verb. Its required keys are arguments, and every key is also a flag, so
// 'luma deposit ALPHA AMD 500', '--member ALPHA' and 'member=ALPHA' all do.
func (a *app) verbCommand(name string, verb *script.Verb) *cobra.Command {
	cmd := &cobra.Command{Use: name, Short: verb.Does}
	if verb.Notes != "" {
		cmd.Long = verb.Does + ".\n" + wrapped(verb.Notes)
	}
	for _, key := range verb.Keys() {
		usage := label(key.Help != "", key.Help+": ") + "`" + key.Hint + "`"
		if key.Required {
			cmd.Use += " " + key.Hint
			usage += ", in place of that argument"
		}
		cmd.Flags().String(key.Name, "", usage)
	}
	var line script.Line
	cmd.Args = func(cmd *cobra.Command, args []string) (err error) {
		line, err = verb.Read(arguments(cmd, verb.Keys(), args))
		return err
	}
	return a.change(cmd, func(l *live, _ []string) error {
		if admission, ok := line.Command.(*session.Admit); ok {
			return l.admit(admission) // which also makes passwords
		}
		return l.give(line.Command)
	})
}

var helpLine = regexp.MustCompile(`(.{1,116})( |$)`)

// wrapped breaks a paragraph between words, to the width of the other commands' help.
func wrapped(text string) string { return strings.TrimSpace(helpLine.ReplaceAllString(text, "$1\n")) }

func examplesOf(examples ...string) string { return "  luma " + strings.Join(examples, "\n  luma ") }

func arguments(cmd *cobra.Command, keys []form.Key, args []string) (given []form.Argument) {
	var plain []string
	for _, arg := range args {
		name, value, _ := strings.Cut(arg, "=")
		if name != arg && slices.ContainsFunc(keys, func(k form.Key) bool { return k.Name == name }) {
			given = append(given, form.Argument{Key: name, Value: value})
		} else {
			plain = append(plain, arg)
		}
	}
	for _, key := range keys {
		named := slices.ContainsFunc(given, func(a form.Argument) bool { return a.Key == key.Name })
		if flag := cmd.Flags().Lookup(key.Name); flag.Changed {
			given = append(given, form.Argument{Key: key.Name, Value: flag.Value.String()})
		} else if key.Required && !named && len(plain) > 0 {
			given, plain = append(given, form.Argument{Key: key.Name, Value: plain[0]}), plain[1:]
		}
	}
	for _, extra := range plain {
		given = append(given, form.Argument{Key: extra})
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
	return strings.HasPrefix(arg, "--") && !slices.Contains([]string{"--json", "--dry-run", "--yes"}, arg) && !strings.Contains(arg, "=")
}

// listing gives a command that lists things the commands that change them.
func listing(list *cobra.Command, singular string, subs ...*cobra.Command) *cobra.Command {
	list.Aliases = []string{singular}
	list.AddCommand(subs...)
	return list
}
