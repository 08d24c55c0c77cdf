from django.urls import path, re_path
from drf_spectacular.views import SpectacularAPIView, SpectacularSwaggerSplitView
from rest_framework.negotiation import DefaultContentNegotiation

from projects.api import views

app_name = "api"
urlpatterns = [
    path("projects/", views.ProjectsView.as_view(), name="projects"),
    path("projects/<int:id>/", views.ProjectView.as_view(), name="project"),
    path("projects/<int:id>/revisions/<int:number>/", views.RevisionView.as_view(), name="revision"),
    path("projects/<int:id>/ratings/", views.RatingsView.as_view(), name="ratings"),
    path("ratings/<int:id>/", views.RatingView.as_view(), name="rating"),
    path("ratings/<int:id>/sheet.pdf", views.SheetView.as_view(), name="sheet"),
    path("ratings/<int:id>/approved-sheet.pdf", views.ApprovedSheetView.as_view(), name="approved-sheet"),
    path("ratings/<int:id>/pairs/<int:number>/outline", views.OutlineView.as_view(), name="outline"),
    path("schema/", SpectacularAPIView.as_view(content_negotiation_class=DefaultContentNegotiation), name="schema"),
    path(
        "docs/",
        SpectacularSwaggerSplitView.as_view(url_name="api:schema", template_name="projects/api_docs.html"),
        name="docs",
    ),
    re_path("", views.UnknownRouteView.as_view(), name="unknown"),
]
