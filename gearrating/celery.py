from celery import Celery

app = Celery("gearrating")
app.config_from_object("django.conf:settings", namespace="CELERY")
app.autodiscover_tasks()
app.set_default()  # the server's threads send through this app too
