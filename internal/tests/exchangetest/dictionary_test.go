package exchangetest

import "testing"

func TestTheDictionaryRefusesWhatIsNotStandard(t *testing.T) {
	d := stockDictionary(t)
	const news = "8=FIX.4.4|35=B|49=LUMA|56=ALPHA|34=1|52=20261221-07:00:00|"
	for fields, valid := range map[Message]bool{
		"148=Hello|33=1|58=there":          true,
		"33=1|58=there":                    false, // no headline
		"148=Hello|33=1|58=there|61=7":     false, // no such urgency
		"148=Hello|33=1|58=there|44=1":     false, // not a field of news
		"148=Hello|33=1|58=there|5001=own": false,
	} {
		if err := d.validate(d.compose(news + fields).Bytes()); (err == nil) != valid {
			t.Errorf("%s: %v", fields, err)
		}
	}
}
