"""What auditors use: the read-only REST export, file exports, timelines, evidence bundles and verification."""
