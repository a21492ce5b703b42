package fix

import "testing"

func TestValidateNamesTheFault(t *testing.T) {
	const d = "35=D|" + header
	for body, want := range map[string]Fault{
		"35=*|" + header:                              {Reason: InvalidMsgType},
		"35=0|" + header + "999=x|":                   {InvalidTag, 999},
		"35=0|" + header + "0=x|":                     {InvalidTag, 0},
		"35=0|" + header + "-1=x|":                    {InvalidTag, -1},
		"35=0|" + header + "101=x|":                   {InvalidTag, 101},
		"35=0|" + header + "55=x|":                    {TagNotForType, Symbol},
		"35=0|49=A|34=2|52=20261221-07:30:00|":        {RequiredTagMissing, TargetCompID},
		"35=8|49=A|34=2|52=20261221-07:30:00|":        {RequiredTagMissing, TargetCompID},
		"35=1|" + header:                              {RequiredTagMissing, TestReqID},
		"35=1|" + header + "112=|":                    {EmptyValue, TestReqID},
		"35=1|112=x|" + header:                        {TagOutOfOrder, SenderCompID},
		"35=1|" + header + "93=1|89=x|112=x|":         {TagOutOfOrder, TestReqID},
		"35=1|" + header + "112=x|34=3|":              {RepeatedTag, MsgSeqNum},
		"35=2|" + header + "7=-1|16=0|":               {BadFormat, BeginSeqNo},
		d + "43=y|" + orderBody:                       {BadFormat, PossDupFlag},
		d + orderBody + "40=2|":                       {RepeatedTag, OrdType},
		d + orderBody + "59=9|":                       {ValueOutOfRange, TimeInForce},
		d + orderBody + "59=00|":                      {BadFormat, TimeInForce},
		d + orderBody + "18=1 ?|":                     {ValueOutOfRange, ExecInst},
		d + orderBody + "99=+1|":                      {BadFormat, StopPx},
		d + orderBody + "64=20260230|":                {BadFormat, SettlDate},
		d + orderBody + "200=202613|":                 {BadFormat, 200},
		d + orderBody + "453=2|448=A|":                {WrongGroupCount, NoPartyIDs},
		d + orderBody + "453=1|448=A|448=B|":          {WrongGroupCount, NoPartyIDs},
		d + orderBody + "453=1|448=A|802=2|523=x|":    {WrongGroupCount, 802},
		d + orderBody + "453=1|452=17|448=A|":         {GroupFieldsDisorder, PartyRole},
		d + orderBody + "453=1|448=A|452=1|452=17|":   {GroupFieldsDisorder, PartyRole},
		d + orderBody + "448=A|":                      {GroupFieldsDisorder, PartyID},
		d + orderBody + "453=1|448=A|452=23|":         {ValueOutOfRange, PartyRole},
		"35=V|" + header + "262=a|263=0|264=0|267=0|": {RequiredTagMissing, NoRelatedSym},
	} {
		if got, valid := parsed(t, framed(body)).Validate(); valid || got != want || got.Reason.String() == "" {
			t.Errorf("%s: got %+v, want %+v", body, got, want)
		}
	}
}

func TestValidateAcceptsRealSpellings(t *testing.T) {
	for _, extra := range []string{
		"", "453=0|", "453=01|448=A|452=017|447=D|", "18=1 G|", "99=000387.5000|", "111=1000.|",
		"126=20261221-07:30:00.123456789|", "200=202612w2|",
	} {
		if fault, valid := parsed(t, framed("35=D|"+header+orderBody+extra)).Validate(); !valid {
			t.Errorf("%s: %+v", extra, fault)
		}
	}
}
