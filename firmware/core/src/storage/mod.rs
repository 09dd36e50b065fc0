//! Records in flash that survive a power cut at any write.
