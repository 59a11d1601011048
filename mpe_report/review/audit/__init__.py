"""Figures that someone printed, against the ones that follow from their own inputs."""

from mpe_report.review.audit.outcome import AuditFinding
from mpe_report.review.audit.typed import audit

__all__ = ["AuditFinding", "audit"]
