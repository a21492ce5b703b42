package fix

// This file and field_table.go state what FIX 4.4 allows in the messages that the exchange takes.
// See [Outline] for the notation.

const (
	headerOutline = `8! 9! 35! 49! 56! 115 128 90 91 34! 50 142 57 143 116 144 129 145 43 97 52! 122 212 213
		347 369 627 [ 628 629 630 ]`
	trailerOutline = `93 89 10!`
)

var bodyOutlines = map[MsgType]string{
	Heartbeat:     `112`,
	TestRequest:   `112!`,
	ResendRequest: `7! 16!`,
	Reject:        `45! 371 372 373 58 354 355`,
	SequenceReset: `123 36!`,
	Logout:        `58 354 355`,
	Logon:         `98! 108! 95 96 141 789 383 384 [ 372 385 ] 464 553 554 925`, // 925 is borrowed from FIX 5.0
	NewOrderSingle: `11! 526 583 Parties 229 75 1 660 581 589 590 591 70 78 [ 79 661 736 467 NestedParties 80
		] 63 64 544 635 21 18 110 111 100 386 [ 336 625 ] 81 Instrument! FinancingDetails 711 [
		UnderlyingInstrument ] 140 54! 114 60! Stipulations 854 OrderQtyData! 40! 423 44 99
		SpreadOrBenchmarkCurveData YieldData 15 376 377 23 117 59 168 432 126 427 CommissionData
		528 529 582 121 120 775 58 354 355 193 192 640 77 203 210 PegInstructions
		DiscretionInstructions 847 848 849 480 481 513 494`,
	OrderCancelRequest: `41! 37 11! 526 583 66 586 1 660 581 Parties Instrument! FinancingDetails 711 [
		UnderlyingInstrument ] 54! 60! OrderQtyData! 376 58 354 355`,
	OrderCancelReplaceRequest: `37 Parties 229 75 41! 11! 526 583 66 586 1 660 581 589 590 591 70 78 [ 79 661 736 467
		NestedParties 80 ] 63 64 544 635 21 18 110 111 100 386 [ 336 625 ] Instrument!
		FinancingDetails 711 [ UnderlyingInstrument ] 54! 60! 854 OrderQtyData! 40! 423 44 99
		SpreadOrBenchmarkCurveData YieldData PegInstructions DiscretionInstructions 847 848 849
		376 377 15 59 168 432 126 427 CommissionData 528 529 582 121 120 775 58 354 355 193 192
		640 77 203 210 114 480 481 513 494`,
	OrderStatusRequest: `37 11! 526 583 Parties 790 1 660 Instrument! FinancingDetails 711 [ UnderlyingInstrument
		] 54!`,
	MarketDataRequest: `262! 263! 264! 265 266 286 546 547 267! [ 269! ] 146! [ Instrument! 711 [
		UnderlyingInstrument ] 555 [ InstrumentLeg ] 386 [ 336 625 ] 815 812 ]`,
	TradingSessionStatusRequest: `335! 336 625 338 339 263!`,
	BusinessMessageReject:       `45 372! 379 380! 58 354 355`,
	OrderMassCancelRequest:      `11! 526 530! 336 625 Instrument UnderlyingInstrument 54 60! 58 354 355`,
	SecurityListRequest: `320! 559! Instrument InstrumentExtension FinancingDetails 711 [ UnderlyingInstrument ]
		555 [ InstrumentLeg ] 15 58 354 355 336 625 263`,
	OrderMassStatusRequest: `584! 585! Parties 1 660 336 625 Instrument UnderlyingInstrument 54`,
	CollateralAssignment: `902! 894 895! 903! 907 60! 126 Parties 1 581 11 37 198 526 124 [ 17 ] 897 [ 571 818 ]
		Instrument FinancingDetails 64 53 854 15 555 [ InstrumentLeg ] 711 [
		UnderlyingInstrument 944 ] 899 900 901 TrdRegTimestamps 54 136 [ 137 138 139 891 ] 44
		423 159 920 921 922 SpreadOrBenchmarkCurveData Stipulations SettlInstructionsData 336
		625 716 717 715 58 354 355`,
	CollateralInquiry: `909 938 [ 896 ] 263 725 726 Parties 1 581 11 37 198 526 124 [ 17 ] 897 [ 571 818 ]
		Instrument FinancingDetails 64 53 854 15 555 [ InstrumentLeg ] 711 [
		UnderlyingInstrument ] 899 900 901 TrdRegTimestamps 54 44 423 159 920 921 922
		SpreadOrBenchmarkCurveData Stipulations SettlInstructionsData 336 625 716 717 715 58 354
		355`,
	SecurityStatusRequest: `324! Instrument! InstrumentExtension 711 [ UnderlyingInstrument ] 555 [ InstrumentLeg
		] 15 263! 336 625`,
	TradeCaptureReportRequest: `568! 569! 263 571 818 17 150 37 11 573 828 829 830 855 820 880 Parties Instrument
		InstrumentExtension FinancingDetails 711 [ UnderlyingInstrument ] 555 [ InstrumentLeg
		] 580 [ 75 60 ] 715 336 625 943 54 442 578 579 725 726 58 354 355`,
	UserRequest: `923! 924! 553! 554 925 95 96`,
}

var componentOutlines = map[string]string{
	"CommissionData":         `12 13 479 497`,
	"DiscretionInstructions": `388 389 841 842 843 844 846`,
	"FinancingDetails":       `913 914 915 918 788 916 917 919 898`,
	"Instrument": `55 65 48 22 454 [ 455 456 ] 460 461 167 762 200 541 224 225 239 226 227 228 255 543 470
		471 472 240 202 947 206 231 223 207 106 348 349 107 350 351 691 667 875 876 864 [ 865
		866 867 868 ] 873 874`,
	"InstrumentExtension": `668 869 870 [ 871 872 ]`,
	"InstrumentLeg": `600 601 602 603 604 [ 605 606 ] 607 608 609 764 610 611 248 249 250 251 252 253 257 599
		596 597 598 254 612 942 613 614 615 616 617 618 619 620 621 622 623 624 556 740 739 955
		956`,
	"NestedParties":              `539 [ 524 525 538 804 [ 545 805 ] ]`,
	"OrderQtyData":               `38 152 516 468 469`,
	"Parties":                    `453 [ 448 447 452 802 [ 523 803 ] ]`,
	"PegInstructions":            `211 835 836 837 838 840`,
	"SettlInstructionsData":      `172 169 170 171 85 [ 165 787 SettlParties ]`,
	"SettlParties":               `781 [ 782 783 784 801 [ 785 786 ] ]`,
	"SpreadOrBenchmarkCurveData": `218 220 221 222 662 663 699 761`,
	"Stipulations":               `232 [ 233 234 ]`,
	"TrdRegTimestamps":           `768 [ 769 770 771 ]`,
	"UnderlyingInstrument": `311 312 309 305 457 [ 458 459 ] 462 463 310 763 313 542 241 242 243 244 245 246 256 595
		592 593 594 247 316 941 317 436 435 308 306 362 363 307 364 365 877 878 318 879 810 882
		883 884 885 886 UnderlyingStipulations`,
	"UnderlyingStipulations": `887 [ 888 889 ]`,
	"YieldData":              `235 236 701 696 697 698`,
}
