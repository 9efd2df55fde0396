mod scenario;
mod session;
mod study;
