from django.urls import include, path

urlpatterns = [
    path("api/v1/", include("projects.api.urls")),
    path("", include("projects.portal.urls")),
    path("", include("projects.portal.exchanging")),
    path("", include("projects.portal.webhooks")),
]
