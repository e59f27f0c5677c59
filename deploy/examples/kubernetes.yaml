# A coordinator and three hosts, as two Jobs. Set the image, and then:
#   cleave keygen -o - | kubectl create secret generic cleave-key --from-file=key=/dev/stdin
#   kubectl create configmap cleave-graph --from-file=graph=GRAPH
#   kubectl apply -f kubernetes.yaml
#   kubectl wait --for=condition=complete job/cleave-coordinator
#   kubectl logs job/cleave-coordinator > result.tsv
apiVersion: v1
kind: Service
metadata:
  name: cleave-coordinator
spec:
  clusterIP: None
  publishNotReadyAddresses: true
  selector:
    job-name: cleave-coordinator
  ports:
    - port: 4100
---
apiVersion: batch/v1
kind: Job
metadata:
  name: cleave-coordinator
spec:
  backoffLimit: 0
  template:
    spec:
      restartPolicy: Never
      securityContext: { runAsNonRoot: true, fsGroup: 65532 }
      containers:
        - name: coordinator
          image: cleave
          imagePullPolicy: IfNotPresent
          command: [cleave, run, edge-color, /graph/graph, --quiet]
          env:
            - { name: CLEAVE_LISTEN, value: ":4100" }
            - { name: CLEAVE_HOSTS, value: "3" }
            - { name: CLEAVE_JOIN_TIMEOUT, value: "300" }
            - { name: CLEAVE_KEY_FILE, value: /key/key }
          volumeMounts:
            - { name: key, mountPath: /key }
            - { name: graph, mountPath: /graph }
      volumes:
        - { name: key, secret: { secretName: cleave-key, defaultMode: 0440 } }
        - { name: graph, configMap: { name: cleave-graph } }
---
apiVersion: batch/v1
kind: Job
metadata:
  name: cleave-hosts
spec:
  completions: 3
  parallelism: 3
  backoffLimit: 0
  template:
    spec:
      restartPolicy: Never
      securityContext: { runAsNonRoot: true, fsGroup: 65532 }
      containers:
        - name: host
          image: cleave
          imagePullPolicy: IfNotPresent
          command: [cleave-node]
          env:
            - { name: CLEAVE_JOIN, value: "cleave-coordinator:4100" }
            - { name: CLEAVE_KEY_FILE, value: /key/key }
          volumeMounts:
            - { name: key, mountPath: /key }
      volumes:
        - { name: key, secret: { secretName: cleave-key, defaultMode: 0440 } }
