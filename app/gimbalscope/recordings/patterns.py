"""What marks the start of the text formats that are read both as logs and as trees."""

COLMAP_IMAGES = r"IMAGE_ID, QW, QX, QY, QZ, TX, TY, TZ|\A\d+(?: \S+){7} \d+ \S+\.(?i:jpe?g|png)\s"
NERF = r'(?s)\A\s*\{.*"transform_matrix"\s*:\s*\['
