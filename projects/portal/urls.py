from django.contrib.auth.views import LoginView, LogoutView
from django.urls import include, path

from projects.portal import charts, editing, views

_revision = [
    path("", views.overview, name="revision"),
    path("design.json", views.design_file, name="design-file"),
    path("rate/", editing.rate, name="rate"),
    path("settings/", editing.edit_settings, name="edit-settings"),
    path("materials/", views.materials, name="materials"),
    path("materials/new/", editing.edit_material, name="add-material"),
    path("materials/<int:material_number>/edit/", editing.edit_material, name="edit-material"),
    path("pairs/<int:pair_number>/standards/", views.standards, name="standards"),
    path("pairs/new/", editing.edit_pair, name="add-pair"),
    path("pairs/<int:pair_number>/", views.pair, name="pair"),
    path("pairs/<int:pair_number>/edit/", editing.edit_pair, name="edit-pair"),
    path("pairs/<int:pair_number>/remove/", editing.remove_pair, name="remove-pair"),
]
urlpatterns = [
    path("", views.projects, name="projects"),
    path("login/", LoginView.as_view(template_name="projects/login.html"), name="login"),
    path("logout/", LogoutView.as_view(), name="logout"),
    path("form-factor/", charts.form_factor, name="form-factor"),
    path("projects/new/", editing.new_project, name="new-project"),
    path("projects/<int:project_id>/", views.overview, name="project"),
    path("projects/<int:project_id>/history/", views.history, name="history"),
    path("projects/<int:project_id>/revisions/<int:number>/", include(_revision)),
    path("ratings/<int:rating_id>/progress/", views.progress, name="progress"),
    path("ratings/<int:rating_id>/pairs/<int:pair_number>/outline", views.outline, name="outline"),
    path("ratings/<int:rating_id>/sheet.pdf", views.sheet, name="sheet"),
]
