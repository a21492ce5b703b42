package report

import (
	"regexp"

	"github.com/luma-fx/luma/session"
)

var ownedName = regexp.MustCompile(
	`^(?:statement-([\w.-]+)(?:\.csv|\.html|\.manifest\.(?:json|sig)|-[A-Z]{3}\.(?:camt053|head001)\.xml)` +
		`|payment-([\w.-]+)-P\d{8}-\d+\.(?:pacs009|head001)\.xml)$`)

// Owner returns the member whose own a file of a bundle is. It returns "" for the others, which no member may see.
func Owner(fileName string) session.MemberID {
	if m := ownedName.FindStringSubmatch(fileName); m != nil {
		return session.MemberID(m[1] + m[2])
	}
	return ""
}
