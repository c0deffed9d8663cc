//! The OAuth 2.0 server and the sign-in page.
