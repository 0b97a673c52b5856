repo:
  namespace: volute
  api: v2.0
