"""Many tasks, over local processes or a cluster, with a journal from which a run resumes."""

from compare.campaign.campaign import Campaign, Interrupted
from compare.campaign.executor import Record

__all__ = ["Campaign", "Interrupted", "Record"]
