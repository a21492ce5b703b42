package edition

// FirmCancels lets a member's login cancel the orders of its own firm.
var FirmCancels = Change{Second}
