from projects.models.audit import AuditEntry, Event
from projects.models.projects import GearPair, Member, Project, Revision, Role
from projects.models.ratings import UNFINISHED, PairRating, Rating, Sheet, Status
from projects.models.reviews import Comment, Review, ReviewState
from projects.models.tokens import ApiToken

__all__ = [
    "UNFINISHED",
    "ApiToken",
    "AuditEntry",
    "Comment",
    "Event",
    "GearPair",
    "Member",
    "PairRating",
    "Project",
    "Rating",
    "Review",
    "ReviewState",
    "Revision",
    "Role",
    "Sheet",
    "Status",
]
