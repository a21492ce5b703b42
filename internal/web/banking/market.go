package banking

import (
	"fmt"

	"github.com/luma-fx/luma/internal/files/marketfile"
	"github.com/luma-fx/luma/internal/files/script"
	"github.com/luma-fx/luma/session"
)

// PlanSection takes on one section of a market file: its schedule, its margin, or its only programme.
func PlanSection(f File, section string) (*Plan, error) {
	file, err := marketfile.ParsePart(f.Name, f.Data)
	if err != nil {
		return nil, err
	}
	var command session.Command
	switch m := &file.Market; {
	case section == "schedule" && m.Schedule != nil:
		command = &session.SetSchedule{Schedule: m.Schedule}
	case section == "margin" && m.Margin != nil:
		command = &session.SetMargin{Rules: *m.Margin}
	case section == "programme" && len(m.Programmes) == 1:
		command = &session.SetProgramme{Programme: m.Programmes[0]}
	case section == "programme" && len(m.Programmes) > 1:
		return nil, fmt.Errorf("%s has %d programmes: give each a file of its own", f.Name, len(m.Programmes))
	default:
		return nil, fmt.Errorf("%s has no section %s", f.Name, section)
	}
	return &Plan{Command: command, Notes: []string{script.Format(command)}}, nil
}
