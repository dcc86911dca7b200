# One image for all four services. Compose and Kubernetes choose the command.
FROM python:3.11-slim AS build
WORKDIR /source
COPY pyproject.toml constraints.txt README.md ./
COPY libs libs
COPY services services
RUN python -m venv /opt/wrenchtime
RUN /opt/wrenchtime/bin/pip install --no-cache-dir --constraint constraints.txt .
RUN /opt/wrenchtime/bin/python -c "import wrenchtime.live.decide; from wrenchtime.engine.warmup import warm_up; warm_up(makespan=True)"

FROM python:3.11-slim
RUN apt-get update && apt-get install --yes --no-install-recommends redis-server && rm -rf /var/lib/apt/lists/*
COPY --from=build /opt/wrenchtime /opt/wrenchtime
RUN useradd --uid 10001 --create-home wrenchtime
USER 10001
WORKDIR /home/wrenchtime
# Kernels are compiled for one kind of processor. On another they are compiled again, into the cache.
ENV PATH=/opt/wrenchtime/bin:$PATH XDG_CACHE_HOME=/tmp/cache WRENCHTIME_HOST=0.0.0.0 WRENCHTIME_LOG_FORMAT=json
EXPOSE 8400
HEALTHCHECK --interval=10s --start-period=180s CMD ["python", "-c", "import os, ssl, urllib.request as r; e = os.environ.get; r.build_opener(r.ProxyHandler({}), r.HTTPSHandler(context=ssl._create_unverified_context())).open('%s://127.0.0.1:%s/readyz' % ('https' if e('WRENCHTIME_TLS_CERT') else 'http', e('WRENCHTIME_PORT', 8400)), timeout=5)"]
ENTRYPOINT ["wrenchtime"]
CMD ["up"]
