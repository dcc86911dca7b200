# Needs a secret called `wrenchtime`, with REDIS_PASSWORD and WRENCHTIME_ADMIN_TOKEN. See docs/operations.md.
apiVersion: kustomize.config.k8s.io/v1beta1
kind: Kustomization
resources: [redis.yaml, services.yaml]
images:
  # Where you have pushed the image.
  - {name: wrenchtime, newName: wrenchtime, newTag: "0.1.0"}
