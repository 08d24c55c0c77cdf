x-gearrating: &gearrating
  build: .
  restart: unless-stopped
  environment:
    DATABASE_URL: postgres://gearrating:${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD to letters and digits}@postgres:5432/gearrating
    CELERY_BROKER_URL: redis://redis:6379/0
    GEARRATING_ALLOWED_HOSTS: ${GEARRATING_ALLOWED_HOSTS:-}
  volumes:
    - data:/data

services:
  web:
    <<: *gearrating
    command: [gearrating, serve, --host, 0.0.0.0, --port, "8000"]
    ports:
      - ${GEARRATING_PUBLISH:-127.0.0.1:8000}:8000
    depends_on:
      postgres: {condition: service_healthy}
      redis: {condition: service_healthy}
    healthcheck:
      test: [CMD, python, -c, "import urllib.request; urllib.request.urlopen('http://127.0.0.1:8000/login/')"]
      interval: 5s
      start_period: 60s

  worker:
    <<: *gearrating
    command: [gearrating, worker]
    depends_on:
      web: {condition: service_healthy} # it has migrated the database by then

  postgres:
    image: postgres:15
    restart: unless-stopped
    environment:
      POSTGRES_USER: gearrating
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD to letters and digits}
    volumes:
      - postgres:/var/lib/postgresql/data
    healthcheck:
      test: [CMD, pg_isready, --host, 127.0.0.1, --username, gearrating]
      interval: 5s

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --save, ""] # the queue holds only ids, which the database can send again
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  data:
  postgres:
