//! The names of libpq's settings.

/// Each keyword, with the variable that stands in for it.
pub(crate) const WITH_VARIABLE: &[(&str, &str)] = &[
    ("application_name", "PGAPPNAME"),
    ("channel_binding", "PGCHANNELBINDING"),
    ("connect_timeout", "PGCONNECT_TIMEOUT"),
    ("dbname", "PGDATABASE"),
    ("gssencmode", "PGGSSENCMODE"),
    ("host", "PGHOST"),
    ("hostaddr", "PGHOSTADDR"),
    ("load_balance_hosts", "PGLOADBALANCEHOSTS"),
    ("options", "PGOPTIONS"),
    ("passfile", "PGPASSFILE"),
    ("password", "PGPASSWORD"),
    ("port", "PGPORT"),
    ("require_auth", "PGREQUIREAUTH"),
    ("requirepeer", "PGREQUIREPEER"),
    ("service", "PGSERVICE"),
    ("ssl_max_protocol_version", "PGSSLMAXPROTOCOLVERSION"),
    ("ssl_min_protocol_version", "PGSSLMINPROTOCOLVERSION"),
    ("sslcert", "PGSSLCERT"),
    ("sslcertmode", "PGSSLCERTMODE"),
    ("sslcrl", "PGSSLCRL"),
    ("sslcrldir", "PGSSLCRLDIR"),
    ("sslkey", "PGSSLKEY"),
    ("sslmode", "PGSSLMODE"),
    ("sslnegotiation", "PGSSLNEGOTIATION"),
    ("sslrootcert", "PGSSLROOTCERT"),
    ("sslsni", "PGSSLSNI"),
    ("target_session_attrs", "PGTARGETSESSIONATTRS"),
    ("user", "PGUSER"),
];

const WITHOUT_VARIABLE: &[&str] = &[
    "fallback_application_name",
    "keepalives",
    "keepalives_count",
    "keepalives_idle",
    "keepalives_interval",
    // The driver's word for `keepalives_count`, which released addresses may use.
    "keepalives_retries",
    "requiressl",
    "tcp_user_timeout",
];

/// Nothing is less safe without these.
const WITHOUT_EFFECT: &[&str] = &[
    "client_encoding",
    "gssdelegation",
    "gsslib",
    "krbsrvname",
    "max_protocol_version",
    "min_protocol_version",
    "oauth_client_id",
    "oauth_client_secret",
    "oauth_issuer",
    "oauth_scope",
    "replication",
    "sslcompression",
    "sslkeylogfile",
    "sslpassword",
];

pub(crate) fn find(word: &str) -> Option<&'static str> {
    let with_variable = WITH_VARIABLE.iter().map(|(keyword, _)| keyword);
    with_variable.chain(WITHOUT_VARIABLE).chain(WITHOUT_EFFECT).copied().find(|it| *it == word)
}

pub(crate) fn is_secret(keyword: &str) -> bool {
    matches!(keyword, "password" | "sslpassword" | "oauth_client_secret")
}

/// Whether a password is set somewhere in the text, in libpq's words or another driver's.
pub(crate) fn sets_password(text: &str) -> bool {
    let text = text.to_ascii_lowercase();
    let mut names = text.rsplit('=').skip(1).map(str::trim_end);
    names.any(|name| ["password", "passwd", "pwd"].iter().any(|word| name.ends_with(word)))
}
