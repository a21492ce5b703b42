package dialect

import "github.com/luma-fx/luma/internal/fix"

// bothWays are the messages of the session layer, which may have any field that the standard gives them.
var bothWays = []fix.MsgType{
	fix.Heartbeat, fix.TestRequest, fix.ResendRequest, fix.Reject, fix.SequenceReset, fix.Logout, fix.Logon,
	fix.BusinessMessageReject,
}

// sends outlines the other messages that the exchange sends. The end-to-end tests hold every message to it.
var sends = map[fix.MsgType]string{
	fix.ExecutionReport: `37! 526 527 11 41 790 584 911 912 Parties 17! 19 150! 39! 636 103 378 1 64 55! 54! 38 40 44
		99 15 59 32 31 151! 14! 6! 75 60 12 13 479 381 111 58 851 797`,
	fix.OrderCancelReject:            `37! 526 11! 41! 39! 60 434! 102 58`,
	fix.OrderMassCancelReport:        `11 526 37! 530! 531! 532 533 55 60 58`,
	fix.TradeCaptureReportRequestAck: `568! 569! 263 748 749! 750! 55! 58`,
	fix.TradeCaptureReport: `571! 487 568 150 748 912 325 572 880 17 527 570! 55! 32! 31! 75! 60! 64 552! [ 54! 37! 11 526
		Parties 1 15 12 13 479 381 120 ]`,
	fix.CollateralReport:              `908! 909 910! 911 912 15 899 900`,
	fix.CollateralResponse:            `904! 902! 895! 903 905! 906 60! Parties 526 53 15 58`,
	fix.UserResponse:                  `923! 553! 926 927`,
	fix.News:                          `42 148! 146 [ 55 ] 33! [ 58! ]`,
	fix.SecurityList:                  `320! 322! 560! 393 893 146 [ 55 460 167 15 561 562 58 ]`,
	fix.SecurityDefinition:            `320! 322! 323! 55 460 167 15 58 561 562`,
	fix.SecurityStatus:                `324 55! 325 326 60`,
	fix.TradingSessionStatus:          `335 336! 625 325 340!`,
	fix.MarketDataSnapshotFullRefresh: `262 55! 268! [ 269! 270 271 346 ]`,
	fix.MarketDataIncrementalRefresh:  `262 268! [ 279! 269 278 55 270 271 272 273 346 ]`,
	fix.MarketDataRequestReject:       `262! 281 58`,
}
