package report

import (
	"regexp"
	"slices"

	"github.com/luma-fx/luma/internal/reports/auditkey"
	"github.com/luma-fx/luma/session"
)

var ownedName = regexp.MustCompile(
	`^(?:statement-([\w.-]+)(?:\.csv|\.html|\.manifest\.(?:json|sig)|-[A-Z]{3}\.(?:camt053|head001)\.xml)` +
		`|dealing-[a-z]+-([\w.-]+)\.csv` +
		`|payment-([\w.-]+)-P\d{8}-\d+\.(?:pacs009|head001)\.xml)$`)

// Owner returns the member whose own a file of a bundle is. It returns "" for the others, which no member may see.
func Owner(fileName string) session.MemberID {
	if m := ownedName.FindStringSubmatch(fileName); m != nil {
		return session.MemberID(m[1] + m[2] + m[3])
	}
	return ""
}

// ManifestNames returns the names of a member's own manifest and its signature. For no member they are the bundle's.
func ManifestNames(member session.MemberID) (manifest, signature string) {
	if member == "" {
		return ManifestName, SignatureName
	}
	return statementName(member) + "." + ManifestName, statementName(member) + "." + SignatureName
}

// Own returns the signed manifest of a member's files, and its signature. It returns nothing for a member that has none.
//
// These two are no part of the bundle, so a day of any edition has them. The same key always gives the same bytes.
func (m Manifest) Own(member session.MemberID, key auditkey.Private) []NamedFile {
	m.Member = member
	m.Files = slices.DeleteFunc(slices.Clone(m.Files), func(f File) bool { return Owner(f.Name) != member })
	if member == "" || len(m.Files) == 0 {
		return nil
	}
	manifest, signature := m.Sign(key)
	manifestName, signatureName := ManifestNames(member)
	return []NamedFile{{manifestName, manifest}, {signatureName, signature}}
}
