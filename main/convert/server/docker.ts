const DOCKERFILE = `FROM node:22-slim AS build
WORKDIR /app
COPY package*.json ./
RUN if [ -f package-lock.json ]; then npm ci; else npm install; fi
COPY . .
RUN npm run build && npm prune --omit=dev

FROM node:22-slim
ENV NODE_ENV=production HOST=0.0.0.0 PORT=8080
COPY --from=build --chown=node:node /app /app
WORKDIR /app
USER node
EXPOSE 8080
HEALTHCHECK CMD ["node", "-e", "fetch('http://127.0.0.1:' + process.env.PORT + '/health').then((answer) => process.exit(answer.ok ? 0 : 1))"]
# It does not start without SHAPEWRIGHT_TOKEN, or else SHAPEWRIGHT_PUBLIC=1.
CMD ["node", "--enable-source-maps", "dist/main.mjs"]
`;

const PYTHON = `# For the Python steps. List the packages that they import in requirements.txt.
RUN apt-get update && apt-get install -y --no-install-recommends python3-venv && rm -rf /var/lib/apt/lists/*
RUN python3 -m venv .venv && if [ -f requirements.txt ]; then .venv/bin/pip install --no-cache-dir -r requirements.txt; fi
`;

export function dockerFiles(withPython: boolean): [string, string][] {
  return [
    ["Dockerfile", DOCKERFILE.replace("USER node", `${withPython ? PYTHON : ""}$&`)],
    [".dockerignore", ".git\n.env\n.venv\n.dev.vars\n.wrangler\ndist\nnode_modules\n"],
  ];
}
