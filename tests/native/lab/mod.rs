mod convergence;
mod format_1;
mod links;
mod problems;
mod scenario;
mod session;
mod study;
mod verdict;
