from projects.models.projects import GearPair, Member, Project, Revision, Role
from projects.models.ratings import UNFINISHED, PairRating, Rating, Sheet, Status
from projects.models.tokens import ApiToken

__all__ = [
    "UNFINISHED",
    "ApiToken",
    "GearPair",
    "Member",
    "PairRating",
    "Project",
    "Rating",
    "Revision",
    "Role",
    "Sheet",
    "Status",
]
