package edition

// SharedSessions keeps browsers' sessions in the replicated state, so that each holds on every node.
var SharedSessions = Change{Second}

// BrokersLogins lets a broker give its own clients their logins.
var BrokersLogins = Change{Second}
